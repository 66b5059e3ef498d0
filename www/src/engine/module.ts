// The core comes in parts (see scripts/wasm-split.js). The base is a module that runs, but traps where it lacks a
// function. The other parts hold those functions.

import type { Bytes } from "../../../scripts/wasm-bodies.js";
import type { Part } from "../../../scripts/wasm-parts.js";

const FOLDER = "../../../pkg/site/";
const urls = import.meta.glob<string>("../../../pkg/site/*", { query: "?url", import: "default", eager: true });
/** A server that sends no CORS headers gives another origin scripts only, so the site has each file as a script too. */
const dataUrls = import.meta.glob<string>("../../../pkg/site/*", { query: "?url&inline", import: "default" });

function decoded(dataUrl: string): Bytes {
  const characters = atob(dataUrl.slice(dataUrl.indexOf(",") + 1));
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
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

const downloads = new Map<string, () => Promise<Bytes>>();

export function download(file: "base.wasm" | `${Part}.bin`): Promise<Bytes> {
  const [url, asScript] = [urls[FOLDER + file], dataUrls[FOLDER + file]];
  if (!url || !asScript) throw new Error(`The site was built without ${file}.`);
  const bytes =
    downloads.get(file) ??
    once(async () => {
      const response = await fetch(url).catch(() => undefined);
      return response?.ok ? new Uint8Array(await response.arrayBuffer()) : decoded(await asScript());
    });
  downloads.set(file, bytes);
  return bytes();
}

/** The base with some of the parts. */
export class Build {
  readonly #parts: readonly Part[];
  /** The first worker compiles it for the others. */
  module?: WebAssembly.Module;

  constructor(parts: readonly Part[]) {
    this.#parts = parts;
  }

  /** This very build, if it has them already. */
  with(parts: readonly Part[]): Build {
    const missing = parts.filter((part) => !this.#parts.includes(part));
    return missing.length > 0 ? new Build([...this.#parts, ...missing]) : this;
  }

  files(): Promise<[base: Bytes, ...parts: Bytes[]]> {
    return Promise.all([download("base.wasm"), ...this.#parts.map((part) => download(`${part}.bin`))]);
  }
}
