// A glance at a text's header, for what must be known before the core has read it. The page imports this file too.

/**
 * The calculus that a text's header names.
 * @param {string | undefined} source
 * @returns {string | undefined}
 */
export const headerOf = (source) => source && /^[^\S\n]*calculus\s+([a-z-]+)/m.exec(source)?.[1];
