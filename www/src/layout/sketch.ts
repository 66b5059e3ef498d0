// What the page sends to be laid out, and what it gets back. All in pixels.

export type Spot = [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

/** An arrow, with the size of its label. */
export interface Arc extends Size {
  from: number;
  to: number;
}

export interface Sketch {
  nodes: Size[];
  arcs: Arc[];
  /** Too large for layers: springs place the nodes, and no room is kept for labels. */
  crowded: boolean;
}

export interface Route {
  /** The points between the two nodes. There is at least one. */
  bends: Spot[];
  label: Spot;
}

export interface Layout {
  centres: Spot[];
  routes: Route[];
}

declare global {
  /** Set in a worker by layout/lay-out.ts, which it loads when it is first asked for a layout. */
  var tempiLayOut: (sketch: Sketch) => Layout;
}
