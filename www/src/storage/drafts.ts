// The full page's drafts. The rule: no text that the user has typed is replaced by anything but their own next edit
// in the same tab.
//
// Each draft has its own key in local storage. Each tab also keeps its open draft, and any that could not be stored,
// in its history entry, which survives a reload even where storage is blocked.

import { signal } from "@preact/signals";
import type { Link } from "../../../pkg/tempi.js";
import { type Draft, isDraft, read, readAll, remember, remove, write } from "./shelf.ts";

const PREFIX = "tempi.draft.";

interface TabState {
  open: Draft;
  /** Whether this tab has edited the open text. An example or a link that is only looked at leaves no draft. */
  kept: boolean;
  unstored: Draft[];
}

function freshId(): string {
  return `${PREFIX}${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
}

function draftOf(work: Link): Draft {
  return { version: 1, id: freshId(), edited: Date.now(), work };
}

export class Drafts {
  /** Whether some text is in this tab only. */
  readonly atRisk = signal(false);
  #open = draftOf({ source: "" });
  #kept = false;
  readonly #unstored = new Map<string, Draft>();

  constructor() {
    const state = history.state as TabState | null;
    if (isDraft(state?.open)) {
      this.#open = state.open;
      this.#kept = state.kept;
      for (const draft of state.unstored) this.#unstored.set(draft.id, draft);
    }
    // Another tab has gone on from the same draft, so this tab's text becomes a draft of its own.
    addEventListener("storage", ({ key, newValue }) => {
      if (key === this.#open.id && newValue !== null && this.#kept && this.#overtaken()) this.save(this.#open.work);
    });
  }

  /** What this tab had open before a reload. */
  get interrupted(): Link | undefined {
    return this.#kept || this.#open.work.source ? this.#open.work : undefined;
  }

  get openId(): string {
    return this.#open.id;
  }

  /** The latest first. */
  all(): Draft[] {
    const stored = readAll(PREFIX).filter(({ id }) => !this.#unstored.has(id));
    return [...stored, ...this.#unstored.values()].sort((one, other) => other.edited - one.edited);
  }

  /** Leaves the open draft as it is, and turns to another text. */
  begin(work: Link): void {
    this.resume(draftOf(work));
  }

  resume(draft: Draft): void {
    this.#open = draft;
    this.#kept = false;
    this.#remember();
  }

  save(work: Link): void {
    const edited = work.source !== this.#open.work.source;
    if (edited) this.#open = { ...this.#open, edited: Date.now() };
    this.#kept ||= edited;
    if (this.#kept) this.#store(work);
    else this.#open = { ...this.#open, work };
    this.#remember();
  }

  discard(id: string): void {
    remove(id);
    this.#unstored.delete(id);
    if (id === this.#open.id) this.#kept = false;
    this.#remember();
  }

  #overtaken(): boolean {
    const stored = read(this.#open.id);
    return !this.#unstored.has(this.#open.id) && stored !== undefined && stored.work.source !== this.#open.work.source;
  }

  #store(work: Link): void {
    this.#open = { ...this.#open, id: this.#overtaken() ? freshId() : this.#open.id, work };
    if (write(this.#open)) this.#unstored.delete(this.#open.id);
    else this.#unstored.set(this.#open.id, this.#open);
  }

  #remember(): void {
    this.atRisk.value = this.#unstored.size > 0;
    const state: TabState = { open: this.#open, kept: this.#kept, unstored: [...this.#unstored.values()] };
    remember(state);
  }
}
