// Where the arrows run, once the states are laid out and perhaps dragged.

import { curveCatmullRom, line } from "d3-shape";
import type { Layout, Route, Size, Spot } from "../../layout/sketch.ts";
import { type Arrow, type Figure, LOOP } from "./figure.ts";

export interface Placed extends Size {
  centre: Spot;
  /** How far the user has dragged it. */
  shift: Spot;
}

export interface Course {
  path: string;
  /** The centre of the label. */
  label: Spot;
}

export interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const curve = line().curve(curveCatmullRom).digits(1);

/** Where the line from a box's centre toward a point leaves the box, with a little air. */
function rim({ centre: [x, y], width, height }: Placed, [towardX, towardY]: Spot): Spot {
  const [dx, dy] = [towardX - x, towardY - y];
  const round = width < 1.3 * height;
  const reach = round ? Math.hypot(dx / width, dy / height) : Math.max(Math.abs(dx) / width, Math.abs(dy) / height);
  const share = reach === 0 ? 0 : 0.5 / reach + 1.5 / Math.hypot(dx, dy);
  return [x + dx * share, y + dy * share];
}

/** An arrow meets a wide box near where it comes from, and not on the way to the centre. */
function port(box: Placed, toward: Spot): Spot {
  const slack = Math.max(0, box.width / 2 - box.height / 2 - 4);
  const along = Math.max(-slack, Math.min(slack, (toward[0] - box.centre[0]) * 0.6));
  const width = box.width - 2 * Math.abs(along);
  return rim({ ...box, width, centre: [box.centre[0] + along, box.centre[1]] }, toward);
}

function loop({ centre: [x, y], width }: Placed, arrow: Arrow): Course {
  const side = x + width / 2;
  const path = `M${side - 1} ${y - 7}c${LOOP} -18 ${LOOP} 32 2 14`;
  return { path, label: [side + LOOP - 6 + (arrow.width - LOOP) / 2, y] };
}

export function courseOf(arrow: Arrow, { bends, label }: Route, from: Placed, to: Placed): Course {
  if (arrow.from === arrow.to) return loop(from, arrow);
  const dragged = ([x, y]: Spot, share: number): Spot => [
    x + from.shift[0] * (1 - share) + to.shift[0] * share,
    y + from.shift[1] * (1 - share) + to.shift[1] * share,
  ];
  const through = bends.map((bend, index) => dragged(bend, (index + 1) / (bends.length + 1)));
  const points = [port(from, through[0] ?? to.centre), ...through, port(to, through.at(-1) ?? from.centre)];
  return { path: curve(points) ?? "", label: dragged(label, 0.5) };
}

/** The room that the start's arrow needs above it. */
export const ENTRY = 22;

export function boundsOf(figure: Figure, { centres, routes }: Layout): Bounds {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const cover = ([x, y]: Spot, { width, height }: Size) => {
    bounds.left = Math.min(bounds.left, x - width / 2);
    bounds.right = Math.max(bounds.right, x + width / 2);
    bounds.top = Math.min(bounds.top, y - height / 2);
    bounds.bottom = Math.max(bounds.bottom, y + height / 2);
  };
  const placed = (index: number): Placed => ({
    width: 0,
    height: 0,
    ...figure.nodes[index],
    centre: centres[index] ?? [0, 0],
    shift: [0, 0],
  });
  for (const index of centres.keys()) cover(placed(index).centre, placed(index));
  const start = placed(0);
  cover([start.centre[0], start.centre[1] - ENTRY], start);
  for (const [index, arrow] of figure.arcs.entries()) {
    const route = routes[index];
    for (const bend of arrow.from === arrow.to ? [] : (route?.bends ?? [])) cover(bend, { width: 0, height: 0 });
    if (route) cover(arrow.from === arrow.to ? loop(placed(arrow.from), arrow).label : route.label, arrow);
  }
  return bounds;
}
