//! Writes a graph in Graphviz's DOT language.

use std::fmt::{self, Write};

use crate::view::data::graph::{GraphView, StepKind};

pub fn write(out: &mut String, graph: &GraphView) -> fmt::Result {
    out.push_str("digraph {\n  node [shape=box, style=rounded];\n  start [shape=point, style=invis];\n  start -> 0;\n");
    if let Some(remark) = &graph.remark {
        writeln!(out, "  label=\"{}\";", escape(remark))?;
    }
    for (index, state) in graph.states.iter().enumerate() {
        let lines: Vec<_> = state.lines().iter().map(|line| escape(line)).collect();
        let look = if state.terminated {
            ", peripheries=2"
        } else if state.deadlock {
            ", style=\"rounded,filled\""
        } else if state.expanded {
            ""
        } else {
            ", style=\"rounded,dashed\""
        };
        writeln!(out, "  {index} [label=\"{}\"{look}];", lines.join("\\n"))?;
    }
    for edge in &graph.edges {
        let look = match edge.kind {
            StepKind::Action => "",
            StepKind::Silent => ", style=dashed",
            StepKind::Wait => ", style=dotted",
        };
        writeln!(out, "  {} -> {} [label=\"{}\"{look}];", edge.from, edge.to, escape(&edge.caption()))?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads backslash escapes and HTML entities in a label, even a quoted one.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, "\u{fffd}")
}
