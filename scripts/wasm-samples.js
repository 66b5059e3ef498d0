// Seeded random texts in every calculus, from which `wasm-split.js` learns the functions that a first verdict calls.
// A capital between braces stands for any one of its rule's choices. Deep down only a rule's first two are taken.

/** @typedef {Record<string, string[]>} Grammar */

/** @type {(...rules: Grammar[]) => Grammar} */
function merged(...rules) {
  /** @type {Grammar} */
  const all = {};
  for (const [name, choices] of rules.flatMap(Object.entries)) all[name] = [...(all[name] ?? []), ...choices];
  return all;
}

/** Claims, formulas, whole numbers, conditions, and definitions with data. */
const SHARED = {
  A: ["a", "b", "c"],
  C: ["{P} ~ {P}", "X ~ X + X", "X + Y ~ Y + X", "not X ~ Y", "X ~ {P}", "X |= {F}", "{P} |= {F}", "Count(0) ~ X"],
  F: ["tt", "ff", "<{S}>{F}", "[{S}]{F}", "({F} and {F})", "({F} or {F})", "not {F}", "<{S}, {S}>{F}", "{{B}}"],
  S: ["a", "b", "-"],
  N: ["1", "2", "0", "3", "n", "({N} + {N})", "max({N}, {N})", "min({N}, {N})", "({N} -. {N})", "({N} * {N} % 3)"],
  B: ["true", "n > 1", "{N} <= {N}", "{N} != {N}", "({B} and {B})", "({B} or not {B})", "d1 == d2"],
};

const CCS_FAMILY = {
  A: ["'a", "'b", "tau", "c({N})"],
  P: ["0", "a.0", "{A}.{P}", "{A}.{P}", "({P} + {P})", "({P} + {P} + {P})", "({P} | {P})", "({P} | {P}) \\ {a}"],
  C: ["{P} ~~ {P}", "X ~~ Y", "X | Y ~ Y | X", "(X | Y) \\ L ~~ {P}", "X | {P} ~~ {P} | X", "Loop ~~ a.Loop"],
  F: ["<<{S}>>{F}", "[[{S}]]{F}"],
  S: ["'a", "tau"],
  D: ["set L = {a, b};\nLoop = a.{A}.Loop + b.{P};\nCount(k) = if k < n then a.Count(k + 1) else b.Count(0);"],
};
const CCS_OPERATORS = {
  P: ["({P})[b/a]", "(sum i in 0..1 . c(i).{P})", "(par i in 1..2 . c(i))", "(if {B} then {P} else {P})"],
};

const RELATIONS = [
  ...["branching", "weak-divergence", "congruence", "divergence-congruence", "must", "must-congruence"],
  ...["simulation", "weak-simulation", "traces", "weak-traces"],
];
const DISCRETE = {
  P: ["(rec Z . {A}.Z + {P})", "Loop"],
  C: ["{P} == {P} by {R}", "X == Y by {R}", "X == X + tau.X by {R}", "X <= X + Y by traces", "X must 'a.omega.0"],
  R: RELATIONS,
  F: ["diverges", "Always", "Ever", "(exists i in 0..2 . <c(i)>{F})"],
  D: ["Always max= <->tt and [-]Always;\nEver min= <b>tt or <->Ever;"],
};

/** Times, and times that may depend on the variable `t`. */
const DENSE = {
  T: ["1", "2", "0", "3", "1/2", "2.5", "{N}", "x"],
  U: ["t", "(t + {T})", "({T} -. t)", "2t", "max(t, {T})", "min(t, {T})", "{T}"],
  I: ["(0, 2)", "[1, 3]", "({T}, inf)", "[{T}, {T})", "({T}, {T} + 2]"],
  C: ["X ~ Y iff x <= {N}"],
  D: ["param x;"],
};

const BPA_FAMILY = {
  P: ["{E}", "{E}", "{E} . {P}", "({P} + {P})", "({P} + {P}) . {P}", "({P} <| {B} |> {P})", "delta", "Loop"],
  F: ["done"],
};
const DATA = { A: ["c({N})", "c(d1)"], P: ["(sum d: D . c(d) . {P})", "(sum k: Bool . c(k))"] };
const UNTIMED_PCRL = { E: ["{A}"], D: ["Loop = a . Loop + b;\nCount(k) = a . Count(k + 1) <| k < n |> b;"] };
const TIMED_PCRL = {
  E: ["{A}@({T})", "{A}"],
  P: ["delta@({T})", "(sum t: Time . a@t . b@({U}))", "(sum t in {I} . (a@t . {P} <| {U} < {T} |> delta))"],
  F: ["idles({T})", "(forall t: Time . [a@t]{F})"],
  S: ["a@({T})"],
  D: ["Loop = a . Loop + b@3;\nCount(k) = a@(k + 1) . Count(k + 1) <| k < n |> b;"],
};

/** @type {Record<string, Grammar>} */
const GRAMMARS = {
  ccs: merged(SHARED, CCS_FAMILY, CCS_OPERATORS, DISCRETE),
  tpl: merged(SHARED, CCS_FAMILY, CCS_OPERATORS, DISCRETE, {
    P: ["sigma.{P}", "3.{P}", "sigma({N}).{P}", "timeout({P}, {P})", "Omega"],
    S: ["sigma", "1,3"],
    R: ["untimed-weak", "untimed-traces"],
  }),
  tccs: merged(SHARED, CCS_FAMILY, CCS_OPERATORS, DENSE, {
    P: ["nil({T})", "{A}[{T}, {T} + 2].{P}", "{A}[1, 4].{P}", "{A}@t[{T}, 5].{A}[{U}, {U} + 1].{P}", "Loop"],
    S: ["eps({T})"],
    F: ["(exists t in {I} . <eps(t)>{F})"],
  }),
  ltccs: merged(SHARED, CCS_FAMILY, CCS_OPERATORS, DENSE, {
    P: ["{A}:{P}", "eps({T}):{P}", "delta:0", "{A}@t.eps({U}):{P}", "(sum t in {I} . eps(t):{A}:{P})"],
    S: ["eps({T})"],
  }),
  "ltccs over nat": merged(SHARED, CCS_FAMILY, {
    P: ["{A}:{P}", "eps({N}):{P}", "{A}@t.eps(t + {N}):{P}", "(sum t in [1, 4) . eps(t):{A}:{P})"],
  }),
  bpa: merged(SHARED, BPA_FAMILY, DENSE, {
    E: ["a(1)", "{A}({T})"],
    P: ["delta({T})", "(({T}) >> {P})", "(int t in {I} . {A}(t) . {P})", "(int t in {I} . a(t) . b({U}))"],
    F: ["idles({T})", "(exists t in {I} . <a(t)>{F})"],
    D: ["Loop = int t in (0, inf) . a(t) . Loop;\nCount(k) = if k < n then a(k + 1) . Count(k + 1);"],
  }),
  pcrl: merged(SHARED, BPA_FAMILY, DATA, UNTIMED_PCRL, { C: ["X == Y by traces", "X ~~ Y"] }),
  "pcrl over data": {
    ...merged(SHARED, BPA_FAMILY, DATA, UNTIMED_PCRL),
    K: ["sum k: Nat . c(k) . {P}", "sum k: Int . (c(k + {N}) <| k > {N} |> delta)", "sum k: Nat . c(k % 2) . Count(k)"],
    C: ["{K} ~ {K}", "X + {K} ~ {K}", "{K} |= exists k: Nat . <c(k)>{F}"],
  },
  "pcrl-abs": merged(SHARED, BPA_FAMILY, DATA, DENSE, TIMED_PCRL, { P: ["(({T}) >> {P})"] }),
  "pcrl-rel": merged(SHARED, BPA_FAMILY, DATA, DENSE, TIMED_PCRL),
};

const DEPTH = 4;
const TEXTS = 32;
const MANY = 60;

/** A file in CAAL's dialect, which has no header. */
const DIALECT = "* A cell\nagent Cell = in.2.'out.Cell;\nset L = {out};\nassert Cell \\ L |= <in>[1]['out]ff;";

/**
 * The same texts every time. Each calculus has plain ones of every length, a long one, one with pasted symbols, and
 * an exercise before and after it is answered.
 * @returns {{ source: string, goals?: string }[]}
 */
export function samples() {
  let seed = 1;
  const random = Object.entries(GRAMMARS).flatMap(([calculus, grammar]) => {
    /** @type {(text: string, depth?: number) => string} */
    const expand = (text, depth = 0) =>
      text.replace(/\{([A-Z])\}/g, (_, name) => {
        const choices = (grammar[name] ?? []).slice(0, depth < DEPTH ? undefined : 2);
        seed = (seed * 48271) % 0x7fffffff;
        return expand(choices[seed % choices.length] ?? "", depth + 1);
      });
    const header = `calculus ${calculus.replace(" over data", "")};`;
    const given = [header, "const n = 2;", "sort D = {d1, d2};", ...(grammar.D ?? []), "Y = {P};"].join("\n");
    const goals = (claims = 4) => `${given}\n${"assert {C};\n".repeat(claims)}`;
    const text = (claims = 4, more = "") => expand(`${goals(claims)}X = {P};\n${more}`);
    const many = Array.from({ length: MANY }, (_, i) => `M${i} = {P};\nassert {C};\n`).join("");
    return [
      ...Array.from({ length: TEXTS }, (_, claims) => ({ source: text(claims) })),
      { source: text(0, many) },
      { source: text().replaceAll(" ~ ", " ∼ ") },
      ...["", "X = {P};"].map((answer) => ({ goals: expand(`${goals()}forbid Y;`), source: expand(answer) })),
    ];
  });
  return [...random, { source: DIALECT }];
}
