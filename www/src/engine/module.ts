// The core comes in two parts (see scripts/wasm-split.js). The first is a module that runs, but traps where it lacks
// a function. The rest is fetched after the first verdict, or as soon as a question needs it.

import firstUrl from "../../../pkg/site/first.wasm?url";
import restUrl from "../../../pkg/site/rest.bin?url";
import { join } from "../../../scripts/wasm-bodies.js";

type Bytes = Uint8Array<ArrayBuffer>;

function decoded(dataUrl: string): Bytes {
  const characters = atob(dataUrl.slice(dataUrl.indexOf(",") + 1));
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

/** A server that sends no CORS headers gives another origin scripts only, so the site has each part as a script too. */
async function download(url: string, asScript: () => Promise<{ default: string }>): Promise<Bytes> {
  const response = await fetch(url).catch(() => undefined);
  return response?.ok ? new Uint8Array(await response.arrayBuffer()) : decoded((await asScript()).default);
}

/** Does a task once for all workers. A failure is not kept, so that the next call tries again. */
function once<T>(task: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= task().catch((error: Error) => {
      result = undefined;
      throw error;
    });
    return result;
  };
}

async function compile(bytes: Bytes): Promise<WebAssembly.Module> {
  return WebAssembly.compile(bytes).catch((error: Error) => {
    throw new Error(`Tempi could not start its WebAssembly core: ${error.message}`);
  });
}

const firstBytes = once(() => download(firstUrl, () => import("./first-as-script.ts")));

export const firstModule = once(async () => compile(await firstBytes()));

export const wholeModule = once(async () => {
  const parts = await Promise.all([firstBytes(), download(restUrl, () => import("./rest-as-script.ts"))]);
  return compile(join(...parts));
});
