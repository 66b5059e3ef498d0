// The entry that a host page loads. It defines <tempi-playground>, and fetches the rest only when one is in sight.

import type { Mounted } from "./embed/mount.tsx";

/** Without a `height`, a playground is this high, and grows where it is so narrow that its two halves stack. */
const LEAST_HEIGHT = "600px";

const frame = new CSSStyleSheet();
frame.replaceSync(":host{display:block}:host([hidden]){display:none}");

class TempiPlayground extends HTMLElement {
  static readonly observedAttributes = ["height", "theme", "view", "process", "readonly", "src", "goals"];

  /** It keeps the playground's room before that starts, so that the host page does not jump. */
  readonly #holder = document.createElement("div");
  readonly #sight = new IntersectionObserver(
    (entries) => entries.some((entry) => entry.isIntersecting) && this.#start(),
  );
  #mounted?: Promise<Mounted | undefined>;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [frame];
    root.append(this.#holder);
    this.#resize();
  }

  connectedCallback(): void {
    // The children that hold the source may not be parsed yet.
    if (document.readyState !== "loading") this.#sight.observe(this);
    else document.addEventListener("DOMContentLoaded", () => this.#sight.observe(this), { once: true });
  }

  disconnectedCallback(): void {
    this.#sight.disconnect();
    // An element that is only moved keeps its playground.
    queueMicrotask(() => {
      if (this.isConnected) return;
      void this.#mounted?.then((mounted) => mounted?.unmount());
      this.#mounted = undefined;
    });
  }

  attributeChangedCallback(name: string): void {
    if (name === "height") this.#resize();
    else void this.#mounted?.then((mounted) => mounted?.attributeChanged(name));
  }

  #resize(): void {
    const height = (this.getAttribute("height") ?? "").replace(/^[\d.]+$/, "$&px");
    const size = CSS.supports("height", height) ? `height:${height}` : `min-height:${LEAST_HEIGHT}`;
    this.#holder.style.cssText = `all:initial;display:block;${size}`;
  }

  #start(): void {
    this.#sight.disconnect();
    this.#mounted ??= import("./embed/mount.tsx").then(
      ({ mountElement }) => mountElement(this, this.#holder),
      (error: Error) => {
        this.#holder.textContent = error.message;
        return undefined;
      },
    );
  }
}

if (!customElements.get("tempi-playground")) customElements.define("tempi-playground", TempiPlayground);
