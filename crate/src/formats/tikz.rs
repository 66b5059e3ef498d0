//! Writes a graph as a TikZ picture. Its looks are styles, for a paper to change.

use std::fmt::{self, Write};

use super::drawing::{Arrow, Drawing, StateBox};
use super::layout::Position;
use crate::syntax::print::{self, Notation};
use crate::syntax::{Calculus, Expr};
use crate::view::data::graph::{GraphView, StepKind};

/// Points to a pixel, which turns the drawing's type into 10 pt.
const SCALE: f64 = 0.72;
/// TeX has no length of 16,384 pt or more, so a larger picture is shrunk.
const LONGEST: f64 = 8000.0;

/// The graph is laid out unless `centres` places every state.
pub fn write(out: &mut String, graph: &GraphView, centres: &[Position]) -> fmt::Result {
    let drawing = Drawing::new(graph, centres);
    let [[left, top], [right, bottom]] = drawing.bounds();
    let unit = SCALE.min(LONGEST / (right - left).max(bottom - top));
    let point = |[x, y]: Position| format!("({:.1}, {:.1})", (x - left) * unit, (top - y) * unit);
    if let Some(remark) = &graph.remark {
        writeln!(out, "% {}", remark.replace(char::is_control, " "))?;
    }
    out.push_str(
        r"% Needs \usepackage{tikz, amsmath, amssymb}.
\begin{tikzpicture}[x=1pt, y=1pt, >=stealth,
    process/.style={draw, rounded corners, align=center, inner sep=5pt},
    terminated/.style={double}, deadlock/.style={fill=black!15}, unexpanded/.style={dashed},
    action/.style={->}, silent/.style={->, dashed}, wait/.style={->, densely dotted},
    caption/.style={fill=white, inner sep=1.5pt}]
",
    );
    for (index, &StateBox { state, centre, .. }) in drawing.boxes.iter().enumerate() {
        let looks =
            [(state.terminated, ", terminated"), (state.deadlock, ", deadlock"), (!state.expanded, ", unexpanded")];
        let looks: String = looks.into_iter().filter_map(|(has, look)| has.then_some(look)).collect();
        let lines: Vec<_> = state.lines().iter().map(|line| mathematics(line)).collect();
        writeln!(out, r"  \node[process{looks}] (s{index}) at {} {{{}}};", point(centre), lines.join(r" \\ "))?;
    }
    writeln!(out, r"  \draw[<-] (s0.north) -- ++(0, 14);")?;
    drawing.arrows.iter().try_for_each(|arrow| curve(out, arrow, point))?;
    for arrow in &drawing.arrows {
        writeln!(out, r"  \node[caption] at {} {{{}}};", point(arrow.label_centre), mathematics(&arrow.label))?;
    }
    writeln!(out, r"\end{{tikzpicture}}")
}

/// The ends are nodes, so that the arrow fits the size that TeX gives them.
fn curve(out: &mut String, arrow: &Arrow, point: impl Fn(Position) -> String) -> fmt::Result {
    let style = match arrow.kind {
        StepKind::Action => "action",
        StepKind::Silent => "silent",
        StepKind::Wait => "wait",
    };
    let (start, end) = if arrow.from == arrow.to { (".north east", ".south east") } else { ("", "") };
    write!(out, r"  \draw[{style}] (s{}{start})", arrow.from)?;
    for (index, &[first, second, last]) in arrow.curves.iter().enumerate() {
        let last = if index + 1 == arrow.curves.len() { format!("(s{}{end})", arrow.to) } else { point(last) };
        write!(out, " .. controls {} and {} .. {last}", point(first), point(second))?;
    }
    writeln!(out, ";")
}

/// A label in mathematics mode. Whatever is no known symbol goes through the printer of names, which escapes it.
fn mathematics(label: &str) -> String {
    let characters: Vec<char> = label.chars().collect();
    let in_name = |character: &char| character.is_ascii_alphanumeric() || *character == '_';
    let pieces: Vec<String> = characters.chunk_by(|a, b| in_name(a) && in_name(b)).map(String::from_iter).collect();
    let name = |piece: &str| print::text(&Expr::name(piece), Calculus::Ccs, Notation::Latex);
    let is_name = |piece: &&String| piece.starts_with(|character: char| character.is_ascii_alphabetic());
    let (mut latex, mut pieces) = (String::from("$"), pieces.iter().peekable());
    while let Some(piece) = pieces.next() {
        let after_name =
            latex.ends_with(|character: char| character.is_ascii_alphanumeric() || "}'".contains(character));
        if piece == "'"
            && !after_name
            && let Some(word) = pieces.next_if(is_name)
        {
            latex += &format!(r"\overline{{{}}}", name(word));
        } else if piece.chars().all(|character| character.is_ascii_digit() || "()[]+=<>,./|@:;".contains(character)) {
            latex += piece;
        } else {
            latex += &symbol(piece).map_or_else(|| name(piece), str::to_owned);
        }
    }
    latex + "$"
}

fn symbol(piece: &str) -> Option<&'static str> {
    Some(match piece {
        " " => r"\,",
        "'" => r"{}'",
        "τ" => r"\tau ",
        "σ" => r"\sigma ",
        "δ" => r"\delta ",
        "ε" => r"\varepsilon ",
        "μ" => r"\mu ",
        "ω" => r"\omega ",
        "Ω" => r"\Omega ",
        "Σ" => r"\Sigma ",
        "Π" => r"\Pi ",
        "∫" => r"\int ",
        "∞" => r"\infty ",
        "∈" => r"\in ",
        "∪" => r"\cup ",
        "·" => r"\cdot ",
        "×" => r"\times ",
        "−" => "-",
        "∸" => r"\mathbin{\dot{-}}",
        "≫" => r"\gg ",
        "◁" => r"\lhd ",
        "▷" => r"\rhd ",
        "⌊" => r"\lfloor ",
        "⌋" => r"\rfloor ",
        "≤" => r"\leq ",
        "≥" => r"\geq ",
        "≠" => r"\neq ",
        "¬" => r"\neg ",
        "∧" => r"\land ",
        "∨" => r"\lor ",
        "↑" => r"\uparrow ",
        "✓" => r"\checkmark ",
        _ => return None,
    })
}
