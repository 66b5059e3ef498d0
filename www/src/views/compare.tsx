// The Compare view: why two sides differ, or which of their states are related.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { CompareView, Hand, RelationView, Replay } from "../../../pkg/tempi.js";
import { Button, CopyButton } from "../controls/button.tsx";
import { Prose } from "../controls/notice.tsx";
import { Code } from "../editor/code.tsx";
import { Canvas } from "./graph/canvas.tsx";
import { tooWordy } from "./graph/figure.ts";
import { GraphCaption } from "./graph/graph.tsx";
import { hueOf } from "./graph/shapes.tsx";
import { useGradually } from "./hooks.ts";
import { Maths } from "./maths.tsx";
import { Showing, useView, type ViewProps } from "./showing.tsx";
import { Side } from "./timeline/timeline.tsx";
import { hands, ParamFields, Toolbar } from "./toolbar.tsx";

function Witness({
  name,
  source,
  calculus,
}: {
  name: string;
  source?: string | null;
  calculus?: string;
}): JSX.Element | null {
  if (!source) return null;
  return (
    <div class="witness">
      <p>
        <span class="caption">{name}</span>
        <Code source={source} calculus={calculus} />
      </p>
      <CopyButton label="Copy" text={source} />
    </div>
  );
}

/** It opens on the last frame, in which the difference is plain. */
function ReplayedRun({ replay: { frames }, sides }: { replay: Replay; sides: string[] }): JSX.Element | null {
  const [picked, setPicked] = useState({ frames, index: frames.length - 1 });
  const index = picked.frames === frames ? picked.index : frames.length - 1;
  const frame = frames[index];
  if (!frame) return null;
  const goTo = (next: number) => setPicked({ frames, index: next });
  return (
    <section class="stack replay" aria-label="The run that shows the difference">
      <div class="stepper">
        <Button
          label="Previous step"
          icon="previous"
          look="bare"
          disabled={index === 0}
          onClick={() => goTo(index - 1)}
        />
        <span class="progress muted">
          {index + 1} of {frames.length}
        </span>
        <Button
          label="Next step"
          icon="next"
          look="bare"
          disabled={index === frames.length - 1}
          onClick={() => goTo(index + 1)}
        />
        <p aria-live="polite">
          <Prose text={frame.caption} />
          {frame.formula && (
            <span class="note">
              Left to show: <Maths text={frame.formula} />
            </span>
          )}
        </p>
      </div>
      {frame.timelines.map((timeline, side) => (
        <Side
          key={side}
          side={hands[side] ?? "left"}
          name={sides[side] ?? ""}
          timeline={timeline}
          peers={frame.timelines}
        />
      ))}
    </section>
  );
}

function classesOf({ classes, ...graphs }: RelationView, side: Hand): number[][] {
  const memberships = graphs[side].states.map((): number[] => []);
  for (const [index, related] of classes.entries())
    for (const state of related[side]) memberships[state]?.push(index + 1);
  return memberships;
}

function RelatedGraphs({ relation, sides }: { relation: RelationView; sides: string[] }): JSX.Element {
  const memberships = useMemo(() => hands.map((side) => classesOf(relation, side)), [relation]);
  const numbered = (side: Hand) => tooWordy(relation[side], hands.length);
  const names = (side: Hand, states: number[]) => {
    const named = states
      .slice(0, 4)
      .map((state) => (numbered(side) ? `${state}` : relation[side].states[state]?.label));
    return [...named, ...(states.length > 4 ? ["…"] : [])].join(";  ");
  };
  return (
    <>
      <div class="halves">
        {hands.map((side, index) => (
          <figure key={side} class="graph">
            <GraphCaption side={side} name={sides[index] ?? side} graph={relation[side]} />
            <Canvas
              graph={relation[side]}
              name={sides[index] ?? side}
              numbered={numbered(side)}
              classesOf={memberships[index]}
            />
          </figure>
        ))}
      </div>
      <ol class="classes" aria-label="Related states">
        {useGradually(relation.classes, 30).map(({ left, right, condition }, index) => (
          <li key={index}>
            <span class="class-number" style={hueOf(index + 1)}>
              {index + 1}
            </span>
            <p>
              <Maths text={names("left", left)} /> <span class="muted">with</span>{" "}
              <Maths text={names("right", right)} />
              {condition && (
                <>
                  {" "}
                  <span class="muted">when</span> <Maths text={condition} />
                </>
              )}
            </p>
          </li>
        ))}
      </ol>
    </>
  );
}

function Explanation({ view, calculus }: { view: CompareView; calculus?: string }): JSX.Element {
  const [left, right] = view.sides;
  return (
    <div class="stack">
      <Witness name="Exactly when" source={view.condition} calculus={calculus} />
      <Witness
        name={right ? `True of ${left}, false of ${right}` : "Formula"}
        source={view.formula}
        calculus={calculus}
      />
      <Witness name="A test that tells them apart" source={view.test} calculus={calculus} />
      {[view.sentence, view.remark].map(
        (text, index) =>
          text && (
            <p key={index} class={index === 0 ? "sentence" : "muted"}>
              <Prose text={text} />
            </p>
          ),
      )}
    </div>
  );
}

export function Compare(props: ViewProps): JSX.Element {
  const { bench, selection, run, sides } = props;
  const shown = useView(bench, { selection, params: run.params, view: { kind: "compare" } });
  const pictured = shown.view?.replay?.frames.length || shown.view?.relation;
  return (
    <>
      <Toolbar title={pictured ? sides.join(" ") : undefined}>
        {shown.view && (
          <p class="headline">
            <Prose text={shown.view.headline} />
          </p>
        )}
        <ParamFields {...props} params={shown.view?.params} />
      </Toolbar>
      <Showing shown={shown}>
        {(view) => (
          <div class="sheet">
            <Explanation view={view} calculus={bench.calculus.value} />
            {view.replay && <ReplayedRun replay={view.replay} sides={view.sides} />}
            {view.relation && <RelatedGraphs relation={view.relation} sides={view.sides} />}
          </div>
        )}
      </Showing>
    </>
  );
}
