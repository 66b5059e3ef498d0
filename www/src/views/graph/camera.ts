// Panning and zooming.

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { Size, Spot } from "../../layout/sketch.ts";
import type { Bounds } from "./geometry.ts";

export const ZOOM_STEP = 1.3;
const MARGIN = 14;
const LARGEST_FIT = 1.35;
const PARTIAL_FIT = 0.9;

export class Camera {
  readonly #svg: SVGSVGElement;
  readonly #zoom = zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 4]);

  constructor(svg: SVGSVGElement) {
    this.#svg = svg;
    // On a phone and inside another page, the wheel and one finger are for scrolling. The style sheet knows where.
    const sharesScrolling = () => getComputedStyle(svg).touchAction !== "none";
    const steers = (event: Event) => {
      if (event instanceof WheelEvent) return event.ctrlKey || !sharesScrolling();
      if ((event.target as Element).closest(".state")) return false;
      return event instanceof MouseEvent
        ? event.button === 0
        : (event as TouchEvent).touches.length > 1 || !sharesScrolling();
    };
    this.#zoom.filter(steers).on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      svg.firstElementChild?.setAttribute("transform", transform.toString());
    });
    select(svg).call(this.#zoom);
  }

  get scale(): number {
    return zoomTransform(this.#svg).k;
  }

  zoomBy(factor: number): void {
    this.#zoom.scaleBy(select(this.#svg), factor);
  }

  /** Shows all of `bounds`, or the part around `focus` if all would be smaller than the least scale. */
  fit({ left, top, right, bottom }: Bounds, { width, height }: Size, least: number, focus: Spot): void {
    const whole = Math.min((width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top));
    const scale = whole < least ? PARTIAL_FIT : Math.min(LARGEST_FIT, Math.max(whole, 0.05));
    const offset = (room: number, low: number, high: number, at: number) => {
      if ((high - low) * scale <= room - 2 * MARGIN + 1) return (room - (low + high) * scale) / 2;
      return Math.min(MARGIN - low * scale, Math.max(room - MARGIN - high * scale, room / 2 - at * scale));
    };
    const transform = zoomIdentity.translate(
      offset(width, left, right, focus[0]),
      offset(height, top, bottom, focus[1]),
    );
    this.#zoom.transform(select(this.#svg), transform.scale(scale));
  }

  /** Pans to a point if it is out of sight. */
  reveal(spot: Spot, { width, height }: Size): void {
    const [x, y] = zoomTransform(this.#svg).apply(spot);
    const inSight = x > MARGIN && y > MARGIN && x < width - MARGIN && y < height - MARGIN;
    if (!inSight) this.#zoom.translateTo(select(this.#svg), ...spot);
  }
}
