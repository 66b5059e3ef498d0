// One graph to pan, zoom, drag and explore, by mouse, touch or keyboard.

import type { JSX, RefObject } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { GraphView } from "../../../../pkg/tempi.js";
import { Button } from "../../controls/button.tsx";
import { Notice } from "../../controls/notice.tsx";
import { ask } from "../../engine/queue.ts";
import layoutScript from "../../layout/lay-out.ts?worker&url";
import type { Spot } from "../../layout/sketch.ts";
import { counted } from "../../shell/wording.ts";
import { useSize } from "../hooks.ts";
import { Camera } from "./camera.ts";
import { GraphTable, StateDetails } from "./details.tsx";
import { type Arrangement, Drawing, placeOf } from "./drawing.tsx";
import { type Figure, figureOf, sketchOf } from "./figure.ts";
import { boundsOf } from "./geometry.ts";

export interface CanvasProps {
  graph: GraphView;
  name: string;
  /** Whether states show their numbers in place of their terms. */
  numbered: boolean;
  /** For each state, the classes of related states that it is in. */
  classesOf?: number[][];
  onExpand?: (state: number) => void;
  /** Receives where the states stand, for an export. */
  positions?: RefObject<Spot[] | undefined>;
}

/** Below this scale labels cannot be read, so a large graph starts partly out of sight. */
const LEGIBLE = 0.62;
const steps: Record<string, Spot> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const zooms: Record<string, number> = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };

function useArrangement(figure: Figure): [Arrangement | undefined, (state: number, by: Spot) => void, string?] {
  const [arrangement, setArrangement] = useState<Arrangement>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    ask({ signal, ask: (core) => core.layOut(layoutScript, sketchOf(figure)) }).then(
      (layout) => {
        setArrangement({ figure, layout, shifts: {} });
        setFailure(undefined);
      },
      (error: Error) =>
        signal.aborted || setFailure(`The graph could not be laid out, but its table is whole. ${error.message}`),
    );
    return () => controller.abort();
  }, [figure]);
  const move = (state: number, [dx, dy]: Spot) =>
    setArrangement((last) => {
      const [x, y] = last?.shifts[state] ?? [0, 0];
      return last && { ...last, shifts: { ...last.shifts, [state]: [x + dx, y + dy] } };
    });
  return [arrangement, move, failure];
}

function stateAt(target: EventTarget | null): number | undefined {
  const index = (target as Element).closest<SVGElement>("[data-state]")?.dataset.state;
  return index === undefined ? undefined : Number(index);
}

export function Canvas({ graph, name, numbered, classesOf, onExpand, positions }: CanvasProps): JSX.Element {
  const figure = useMemo(() => figureOf(graph, numbered, classesOf), [graph, numbered, classesOf]);
  const [arrangement, move, failure] = useArrangement(figure);
  const [picked, setSelected] = useState<number>();
  const selected = picked !== undefined && picked < graph.states.length ? picked : undefined;
  const [frame, size] = useSize<HTMLDivElement>();
  const svg = useRef<SVGSVGElement>(null);
  const camera = useRef<Camera>(undefined);
  const drag = useRef<{ state: number; at: Spot; moved: boolean }>(undefined);

  const showWhole = (least: number) => {
    if (!arrangement || size.width === 0) return;
    const focus = placeOf(arrangement, selected ?? 0).centre;
    camera.current?.fit(boundsOf(arrangement.figure, arrangement.layout), size, least, focus);
  };
  useLayoutEffect(() => {
    const element = svg.current;
    // The style sheet knows where the page scrolls: on a phone, and around an embedded playground.
    if (element) camera.current = new Camera(element, () => getComputedStyle(element).touchAction !== "none");
  }, []);
  useLayoutEffect(() => showWhole(figure.crowded ? 0 : LEGIBLE), [arrangement?.layout, size.width, size.height]);
  if (positions)
    positions.current =
      arrangement?.figure === figure ? figure.nodes.map((_, index) => placeOf(arrangement, index).centre) : undefined;

  const activate = (state: number) => {
    setSelected(state);
    if (graph.states[state]?.expanded === false) onExpand?.(state);
  };
  const goTo = (state: number) => {
    if (!arrangement || !graph.states[state]) return;
    setSelected(state);
    camera.current?.reveal(placeOf(arrangement, state).centre, size);
    svg.current?.querySelector<SVGElement>(`[data-state="${state}"]`)?.focus({ preventScroll: true });
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const [state, step, zoom] = [stateAt(event.target), steps[event.key], zooms[event.key]];
    if (state === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    if (step && event.shiftKey) move(state, [12 * step[0], 12 * step[1]]);
    else if (step) goTo(state + step[0] + step[1]);
    else if (zoom) camera.current?.zoomBy(zoom);
    else if (event.key === "Enter" || event.key === " ") activate(state);
    else if (event.key === "Escape") setSelected(undefined);
    else return;
    event.preventDefault();
  };
  const onPointerDown = ({ target, clientX, clientY, pointerId }: PointerEvent) => {
    const state = stateAt(target);
    drag.current = state === undefined ? undefined : { state, at: [clientX, clientY], moved: false };
    if (drag.current) (target as Element).setPointerCapture(pointerId);
  };
  const onPointerMove = ({ clientX, clientY, buttons }: PointerEvent) => {
    if (!drag.current || buttons === 0) return;
    const { state, at, moved } = drag.current;
    const [dx, dy, scale] = [clientX - at[0], clientY - at[1], camera.current?.scale ?? 1];
    if (!moved && Math.hypot(dx, dy) < 4) return;
    drag.current = { state, at: [clientX, clientY], moved: true };
    move(state, [dx / scale, dy / scale]);
  };
  const onClick = ({ target }: MouseEvent) => {
    const state = stateAt(target);
    if (state === undefined) setSelected(undefined);
    else if (!drag.current?.moved) activate(state);
  };

  return (
    <>
      <div class="canvas" ref={frame}>
        {/* biome-ignore lint/a11y/useSemanticElements: the states in it are buttons, so it is no mere image */}
        <svg
          ref={svg}
          class="picture"
          role="group"
          aria-label={`Graph of ${name}. Arrow keys go from state to state, and with Shift they move one.`}
          {...{ onKeyDown, onPointerDown, onPointerMove, onClick }}
        >
          <g>{arrangement && <Drawing arrangement={arrangement} selected={selected} />}</g>
        </svg>
        <div class="zoom">
          <Button label="Zoom in" icon="plus" look="bare" onClick={() => camera.current?.zoomBy(1.3)} />
          <Button label="Zoom out" icon="minus" look="bare" onClick={() => camera.current?.zoomBy(1 / 1.3)} />
          <Button label="Fit the whole graph" icon="fit" look="bare" onClick={() => showWhole(0)} />
        </div>
        {selected !== undefined && <StateDetails graph={graph} index={selected} />}
      </div>
      {failure && <Notice tone="error" text={failure} />}
      {figure.omitted > 0 && (
        <Notice text={`${counted(figure.omitted, "arrow")} did not fit in the picture. The exports have them all.`} />
      )}
      <GraphTable graph={graph} name={name} />
    </>
  );
}
