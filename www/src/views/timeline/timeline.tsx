// The Timeline view, and the one side of a run that Compare and the Game show too.

import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Clock, Hand, Move, RunEvent, TimelineView } from "../../../../pkg/tempi.js";
import { Button } from "../../controls/button.tsx";
import { Notice, Prose } from "../../controls/notice.tsx";
import { Maths } from "../maths.tsx";
import { Showing, useView, type ViewProps } from "../showing.tsx";
import { Table } from "../table.tsx";
import { ParamFields, SideChoice, sideOf, Toolbar } from "../toolbar.tsx";
import { Chart, type ChartProps } from "./chart.tsx";
import { Offers } from "./offers.tsx";

export function Step({ event, timed }: { event: RunEvent; timed: boolean }): JSX.Element {
  const { kind, label, at } = event;
  return (
    <span class={`step-name ${kind}`}>
      {kind === "wait" ? "wait" : <Maths text={label} />}
      {timed && (
        <span class="muted">
          {kind === "wait" ? " until " : " at "}
          <Maths text={at.text} />
        </span>
      )}
    </span>
  );
}

function rowsOf({ run, offers, wall, lanes, clock }: TimelineView): string[][] {
  const who = (indices: number[]) => indices.map((lane) => lanes[lane]).join(" and ");
  const when = (text: string) => (clock === "untimed" ? "" : text);
  return [
    ...run.map((event) => ["done", event.label, when(event.at.text), who(event.lanes)]),
    ...offers.map((offer) => ["offered", offer.action, when(offer.window), who(offer.lanes)]),
    ...(wall ? [["wall", wall.reason, wall.at.text, ""]] : []),
  ];
}

/** One process in a run: its present state, the picture, its offers if they can be taken, and the table. */
export function Side({
  side,
  children,
  ...chart
}: ChartProps & { side: Hand; children?: ComponentChildren }): JSX.Element {
  const { timeline, name, onMove } = chart;
  const rows = useMemo(() => rowsOf(timeline), [timeline]);
  const untimed = timeline.clock === "untimed";
  return (
    <figure class="side stack">
      <figcaption class={`side-name ${side}`}>
        <Maths text={name} />
        <span class="present" aria-live={onMove && "polite"}>
          {(timeline.state !== name || timeline.run.length > 0) && (
            <>
              <span class="muted">{untimed ? "is now" : `at ${timeline.now.text} is`}</span>{" "}
              <Maths text={timeline.state} />
            </>
          )}
        </span>
      </figcaption>
      <Chart {...chart} />
      {children}
      {onMove && <Offers timeline={timeline} name={name} onMove={onMove} />}
      {!onMove && untimed && (
        <p>
          <span class="muted">{timeline.offers.length > 0 ? "offers" : "offers nothing"}</span>{" "}
          <Maths text={[...new Set(timeline.offers.map(({ action }) => action))].join(", ")} />
        </p>
      )}
      {timeline.remark && (
        <p class="remark">
          <Prose text={timeline.remark} />
        </p>
      )}
      <Table caption={`Timeline of ${name}`} columns={["Part", "Step", "Time", "Components"]} rows={rows} />
    </figure>
  );
}

const hints: Record<Clock, string> = {
  untimed: "Take a step, and the run is drawn here.",
  discrete: "Click a dot to take that step at that tick, or the axis to wait.",
  dense: "Click a bar to take that step at that time, or the axis to wait. Or type an exact time, such as 7/3.",
};

function Trail({ timeline, onRewind }: { timeline: TimelineView; onRewind: (moves: number) => void }): JSX.Element {
  const timed = timeline.clock !== "untimed";
  if (timeline.run.length === 0) {
    return <p class="muted">{hints[timeline.clock]}</p>;
  }
  const point = (moves: number, content: ComponentChildren, key: number) => (
    <li key={key}>
      <button type="button" class="crumb" title="Go back to here" onClick={() => onRewind(moves)}>
        {content}
      </button>
    </li>
  );
  return (
    <ol class="trail row" aria-label="The run so far">
      {[
        point(0, "start", -1),
        ...timeline.run.map((event, index) => point(event.moves, <Step event={event} timed={timed} />, index)),
      ]}
    </ol>
  );
}

export function Timeline(props: ViewProps): JSX.Element {
  const { bench, selection, run } = props;
  const { side, name } = sideOf(props);
  const request = { selection, side, params: run.params, view: { kind: "timeline" as const, moves: run.moves } };
  // The moves that come back have exact times, as a link should.
  const shown = useView(bench, request, ({ moves, refusal }) => refusal || (run.moves && bench.updateRun({ moves })));
  const made = shown.view?.moves ?? [];
  const onRewind = (count: number) => bench.updateRun({ moves: made.slice(0, count) });
  const onMove = (move: Move) => bench.updateRun({ moves: [...made, move] });
  return (
    <>
      <Toolbar title={shown.view && `${name} timeline`}>
        <SideChoice {...props} />
        <ParamFields {...props} params={shown.view?.params} />
        <Button label="Undo" icon="undo" disabled={made.length === 0} onClick={() => onRewind(made.length - 1)} />
        <Button label="Restart" icon="reset" disabled={!run.moves?.length} onClick={() => onRewind(0)} />
      </Toolbar>
      <Showing shown={shown}>
        {(timeline) => (
          <div class="sheet">
            <Side side={side} name={name} timeline={timeline} onMove={onMove} onRewind={onRewind}>
              {timeline.refusal && <Notice tone="error" text={timeline.refusal} />}
              <Trail timeline={timeline} onRewind={onRewind} />
            </Side>
          </div>
        )}
      </Showing>
    </>
  );
}
