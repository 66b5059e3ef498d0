import wasmUrl from "../../../pkg/tempi_bg.wasm?url";

let compiled: Promise<WebAssembly.Module> | undefined;

/** A server that sends no CORS headers gives another origin scripts only, so the site has the module as a script too. */
async function fromScript(): Promise<Uint8Array<ArrayBuffer>> {
  const { dataUrl } = await import("./module-as-script.ts");
  const characters = atob(dataUrl.slice(dataUrl.indexOf(",") + 1));
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmUrl).catch(() => undefined);
  if (!response?.ok) return WebAssembly.compile(await fromScript());
  const streams = response.headers.get("Content-Type") === "application/wasm";
  return streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** Downloads and compiles the core once, for all workers. A failure is not kept, so that the next call tries again. */
export function coreModule(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error: Error) => {
    compiled = undefined;
    throw new Error(`Tempi could not start its WebAssembly core: ${error.message}`);
  });
  return compiled;
}
