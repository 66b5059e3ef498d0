// The one-page reference. A test checks each entry against the core, with P, Q, E, D, x and y declared.

export type Entry = [example: string, meaning: string];

export interface Family {
  calculus: string;
  title: string;
  source: string;
}

/** In the order of the gallery. */
export const families: Family[] = [
  { calculus: "tccs", title: "Timed CCS", source: "Chen, Anderson and Moller, 1990" },
  { calculus: "tpl", title: "A temporal process language", source: "Hennessy and Regan, 1995" },
  { calculus: "ltccs", title: "Linear timed CCS", source: "Jeffrey, 1991" },
  { calculus: "bpa", title: "Real-time process algebra", source: "Fokkink, 1991" },
  { calculus: "pcrl", title: "Time-stamped actions with data", source: "van der Zwaag, 2000" },
  { calculus: "ccs", title: "CCS, without time", source: "Milner" },
];

const choice: Entry = ["P + Q", "choice"];

const ccsOperators: Entry[] = [
  choice,
  ["P | Q", "side by side; `a` and `'a` meet in a `tau`"],
  ["P \\ {a, b}", "blocks `a`, `'a`, `b` and `'b`"],
  ["P[b/a]", "renames `a` to `b`; `[tau/a]` hides it"],
  ["sum i in 1..3 . a(i).P", "indexed choice; `par` likewise"],
  ["if 1 < 2 then P else Q", "a condition"],
  ["rec X . a.X", "recursion"],
];

const untimedPrefixes: Entry[] = [
  ["0", "does nothing"],
  ["a.P", "`a`, then `P`"],
  ["'a.P", "the partner of `a`"],
  ["tau.P", "a silent step"],
];

const bpaOperators: Entry[] = [["P . Q", "`P`, and `Q` once it has terminated"], choice];

const data: Entry[] = [
  ["sum d: D . r(d) . s(d)", "choice over a sort"],
  ["P <| 1 < 2 |> Q", "`P` if the condition holds, else `Q`"],
];

export const terms: Record<string, Entry[]> = {
  ccs: [...untimedPrefixes, ...ccsOperators],
  tpl: [
    ...untimedPrefixes,
    ["sigma.P", "waits one tick"],
    ["5.P", "waits five"],
    ["timeout(P, Q)", "`P` now, or `Q` after a tick"],
    ["Omega", "undefined"],
    ...ccsOperators,
  ],
  tccs: [
    ["a[1, 4].P", "offers `a` from 1 to 4, and cannot wait longer"],
    ["a@t[1, 4].b[0, 4 - t].P", "`t` is how long `a` waited"],
    ["a.P", "offers `a` for ever"],
    ["tau[2, 5].P", "silent, so it happens as soon as it can"],
    ["nil", "does nothing, for ever"],
    ["nil(3)", "does nothing, and time stops after 3"],
    ...ccsOperators,
  ],
  ltccs: [
    ["0", "does nothing, for ever"],
    ["a:P", "offers `a` now only"],
    ["eps(2):P", "starts `P` after 2"],
    ["a@t.eps(t):P", "offers `a` for ever; `t` is how long it waited"],
    ["tau:P", "a silent step, which stops time"],
    ["delta:P", "stops time, and is no action"],
    ["sum t in [1, 2) . eps(t):a:P", "choice over an interval"],
    ...ccsOperators,
  ],
  bpa: [
    ["a(2)", "`a` at time 2, counted from 0"],
    ["delta(3)", "only waits, until 3"],
    ["int v in (1, 2] . a(v) . b(2v)", "choice of a time `v`"],
    ["2 >> P", "`P` without its actions up to 2"],
    ...bpaOperators,
  ],
  pcrl: [["a(1, 2)", "an action with data"], ["delta", "deadlock"], ...bpaOperators, ...data],
  "pcrl-abs": [
    ["a(1)@3", "`a(1)` at time 3, counted from 0"],
    ["delta@3", "only waits, until 3"],
    ["sum t: Time . a@t <| t < 2 |> delta", "choice of a time"],
    ["2 >> P", "`P` without its actions up to 2"],
    ...bpaOperators,
    ...data,
  ],
  "pcrl-rel": [
    ["a(1)[3]", "`a(1)`, 3 after the previous action"],
    ["delta[3]", "only waits, for 3"],
    ["sum t: Time . a[t] <| t < 2 |> delta", "choice of a delay"],
    ...bpaOperators,
    ...data,
  ],
};

/** An entry, and the calculi that have it. */
type Limited = [...Entry, calculi?: string];

const discrete = "ccs tpl";
const ccsFamily = `${discrete} tccs ltccs`;
const bpaFamily = "bpa pcrl pcrl-abs pcrl-rel";
const withParams = `tccs ltccs ${bpaFamily}`;

const statements: Limited[] = [
  ["Name = P;", "defines a process"],
  ["Count(n) = P;", "one with a parameter"],
  ["const d = 3/2;", "names an exact number"],
  ["param u, w;", "unknown times", withParams],
  ["set Inner = {a, b};", "names to block", ccsFamily],
  ["sort Bit = {off, on};", "an enumeration"],
  ["Safe max= [b]ff and [-]Safe;", "a recursive formula; `min=` too", `${discrete} pcrl`],
];

const claims: Limited[] = [
  ["assert P ~ Q;", "strongly bisimilar"],
  ["assert P ~~ Q;", "weakly bisimilar", ccsFamily],
  ["assert P == Q by congruence;", "weakly, in every context", ccsFamily],
  ["assert P == Q by branching;", "also `weak-divergence`, `traces`, …", discrete],
  ["assert P <= Q by simulation;", "a preorder; also `weak-traces`, `must`, …", discrete],
  ["assert P must E;", "every run with the test reaches `omega`", discrete],
  ["assert P |= tt;", "satisfies a formula"],
  ["assert not P ~ Q;", "the opposite claim"],
  ["assert P ~ Q iff x <= y;", "for exactly these `param`s", withParams],
];

const formulas: Limited[] = [
  ["tt and not ff", "true and false; `or` too"],
  ["<a>tt", "some `a` step leads to …", `${ccsFamily} pcrl`],
  ["[a, b]ff", "every such step does; `-` is any action", `${ccsFamily} pcrl`],
  ["<<a>>[[b]]ff", "the same, past silent steps", ccsFamily],
  ["<3><a>tt", "after three ticks", "tpl"],
  ["diverges", "can go on silently for ever", discrete],
  ["<eps(3/2)><a>tt", "after waiting 3/2", "tccs ltccs"],
  ["exists t in (1, 2] . <eps(t)><a>tt", "at some time; `forall` too", "tccs ltccs"],
  ["<a(2)>[b(3)]ff", "some step at 2, then every step at 3", "bpa"],
  ["<a@2>[b@3]ff", "some step, then every step", "pcrl-abs pcrl-rel"],
  ["done", "has terminated", bpaFamily],
  ["idles(2)", "can wait until 2", "bpa pcrl-abs pcrl-rel"],
];

export function sectionsOf(calculus: string): Record<"Terms" | "Statements" | "Claims" | "Formulas", Entry[]> {
  const of = (entries: Limited[]) =>
    entries
      .filter(([, , calculi]) => calculi?.split(" ").includes(calculus) ?? true)
      .map(([example, meaning]): Entry => [example, meaning]);
  return { Terms: terms[calculus] ?? [], Statements: of(statements), Claims: of(claims), Formulas: of(formulas) };
}
