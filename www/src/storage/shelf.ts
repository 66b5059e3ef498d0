// Texts kept in the browser. Storage may be blocked or full, so each write says whether it worked.

import type { Link } from "../../../pkg/tempi.js";

/** The stored form. A later version must still read this one. */
export interface Draft {
  version: 1;
  /** Its key in the storage. */
  id: string;
  /** When its text last changed, in milliseconds since 1970. */
  edited: number;
  work: Link;
}

export function isDraft(value: unknown): value is Draft {
  const draft = value as Partial<Draft> | null | undefined;
  return draft?.version === 1 && typeof draft.id === "string" && typeof draft.work?.source === "string";
}

function attempt<T>(access: (storage: Storage) => T): T | undefined {
  try {
    return access(localStorage);
  } catch {
    return undefined;
  }
}

export function read(id: string): Draft | undefined {
  const stored: unknown = attempt((storage) => JSON.parse(storage.getItem(id) ?? "null"));
  return isDraft(stored) ? stored : undefined;
}

export function readAll(prefix: string): Draft[] {
  const ids = attempt((storage) => Object.keys(storage)) ?? [];
  return ids.filter((id) => id.startsWith(prefix)).flatMap((id) => read(id) ?? []);
}

export function write(draft: Draft): boolean {
  const written = attempt((storage) => {
    storage.setItem(draft.id, JSON.stringify(draft));
    return true;
  });
  return written ?? false;
}

export function remove(id: string): void {
  attempt((storage) => storage.removeItem(id));
}

/** Keeps a value in the tab's history entry, where it survives a reload without any storage. */
export function remember(state: object): void {
  try {
    history.replaceState(state, "");
  } catch {
    // Browsers limit the size of an entry and how often it changes. Local storage, or the warning, remains.
  }
}

export function readSetting(name: string): string | undefined {
  return attempt((storage) => storage.getItem(`tempi.${name}`) ?? undefined);
}

export function writeSetting(name: string, value: string): void {
  attempt((storage) => storage.setItem(`tempi.${name}`, value));
}
