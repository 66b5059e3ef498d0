// Where an embedded playground keeps the reader's edits.

import type { Link } from "../../../pkg/tempi.js";
import { read, remove, write } from "../storage/shelf.ts";

/** FNV-1a, to tell apart the playgrounds of one page. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

export class Answer {
  readonly #id: string;
  readonly #original: Link;
  /** The text that this tab last read or wrote. While it stands, another tab's answer is not overwritten. */
  #known: string;

  /** With a `name`, the answer outlives the author's changes to the exercise. */
  constructor(original: Link, name: string | undefined) {
    const place = location.pathname + location.search;
    this.#id = `tempi.answer.${place}#${name ?? fingerprint(`${original.goals}\n${original.source}`)}`;
    this.#original = original;
    this.#known = original.source;
  }

  /** The author's work, with the reader's text if there is one. */
  restore(): Link {
    const draft = read(this.#id);
    this.#known = draft?.work.source ?? this.#original.source;
    return draft ? { ...this.#original, source: draft.work.source, selection: undefined } : this.#original;
  }

  /** Whether the text would now survive a reload. It is `undefined` if there was nothing new to keep. */
  keep(source: string): boolean | undefined {
    if (source === this.#known) return undefined;
    this.#known = source;
    if (source !== this.#original.source)
      return write({ version: 1, id: this.#id, edited: Date.now(), work: { source } });
    remove(this.#id);
    return true;
  }
}
