// The right-hand side: the tabs, what is selected, and the open view. Only that view is computed.

import type { JSX } from "preact";
import { useErrorBoundary, useId } from "preact/hooks";
import type { Selection, Subject, ViewKind } from "../../../pkg/tempi.js";
import { viewNames } from "../bench/scene.ts";
import type { Workbench } from "../bench/workbench.ts";
import { Button } from "../controls/button.tsx";
import { Hint } from "../controls/notice.tsx";
import { Compare } from "./compare/compare.tsx";
import { Game } from "./game/game.tsx";
import { Graph } from "./graph/graph.tsx";
import { Heading } from "./heading.tsx";
import { Maths } from "./maths.tsx";
import { Normal } from "./normal.tsx";
import { Regions } from "./regions/regions.tsx";
import type { ViewProps } from "./showing.tsx";
import { Timeline } from "./timeline/timeline.tsx";

const views: Record<ViewKind, (props: ViewProps) => JSX.Element> = {
  graph: Graph,
  timeline: Timeline,
  regions: Regions,
  compare: Compare,
  game: Game,
  normal: Normal,
};
const kinds = Object.keys(views) as ViewKind[];

function Tabs({ bench, id }: { bench: Workbench; id: string }): JSX.Element {
  const open = bench.scene.value.view;
  const fitting = bench.subject.value?.views ?? kinds;
  const onKeyDown = (event: KeyboardEvent) => {
    const at = kinds.indexOf(open);
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % kinds.length, Home: 0, End: -1 }[event.key];
    const kind = next === undefined ? undefined : kinds.at(next);
    if (!kind) return;
    event.preventDefault();
    bench.showView(kind);
    ((event.currentTarget as Element).children[kinds.indexOf(kind)] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {kinds.map((kind) => (
        <button
          key={kind}
          type="button"
          role="tab"
          class={fitting.includes(kind) ? "fitting" : undefined}
          aria-selected={kind === open}
          aria-controls={id}
          tabIndex={kind === open ? 0 : -1}
          onClick={() => bench.showView(kind)}
        >
          {viewNames[kind]}
        </button>
      ))}
    </div>
  );
}

/** The statements for which the open view makes sense, when the selected one is not among them. */
function suggested(bench: Workbench): Subject[] {
  const { view } = bench.scene.value;
  const fits = bench.subject.value?.views;
  if (!fits?.length || fits.includes(view)) return [];
  return bench.analysis.survey.value?.subjects.filter(({ views }) => views.includes(view)).slice(0, 4) ?? [];
}

function Suggestions({ bench, others }: { bench: Workbench; others: Subject[] }): JSX.Element {
  return (
    <p class="suggestions row">
      <span class="muted">Try</span>
      {others.map(({ label, selection }) => (
        <button key={label} type="button" class="button outlined" onClick={() => bench.select(selection)}>
          <Maths text={label} />
        </button>
      ))}
    </p>
  );
}

function OpenView({ bench, selection }: { bench: Workbench; selection: Selection }): JSX.Element {
  const { view, run } = bench.scene.value;
  const [fault, recover] = useErrorBoundary();
  if (fault) {
    return (
      <Hint text={`This picture could not be drawn: ${fault.message}`}>
        <Button label="Try again" icon="reset" look="outlined" onClick={recover} />
      </Hint>
    );
  }
  const View = views[view];
  return <View bench={bench} selection={selection} sides={bench.sides.value} run={run} />;
}

export interface PanelProps {
  bench: Workbench;
  /** Whether it takes the editor's room too. */
  wide: boolean;
  setWide: (wide: boolean) => void;
}

export function Panel({ bench, wide, setWide }: PanelProps): JSX.Element {
  const id = useId();
  const others = suggested(bench);
  const look = others.length > 0 ? "view unfit" : "view";
  const { view, selection } = bench.scene.value;
  const surveyed = bench.analysis.survey.value !== undefined;
  const waiting = bench.analysis.failure.value ? "There is nothing to draw." : "Working…";
  return (
    <div class="panel">
      <div class="panel-bar">
        <Tabs bench={bench} id={id} />
        <Button label="Full width" icon={wide ? "next" : "previous"} pressed={wide} onClick={() => setWide(!wide)} />
      </div>
      {selection && surveyed && <Heading bench={bench} selection={selection} />}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to scroll it */}
      <div class={look} id={id} role="tabpanel" aria-label={viewNames[view]} tabIndex={0}>
        {selection && surveyed ? (
          <OpenView key={view} bench={bench} selection={selection} />
        ) : (
          <Hint text={surveyed ? "A process is drawn here as soon as you define one, as in `P = a.b.0;`" : waiting} />
        )}
        {others.length > 0 && <Suggestions bench={bench} others={others} />}
      </div>
    </div>
  );
}
