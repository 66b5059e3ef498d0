//! Writes a graph as SVG, in black and white and with no script or style sheet.

use std::fmt::{self, Write};

use super::drawing::{Arrow, Drawing, FONT_SIZE, MARGIN, StateBox, text_width};
use super::layout::Position;
use crate::view::data::graph::{GraphView, StepKind};

/// The graph is laid out unless `centres` places every state.
pub fn write(out: &mut String, graph: &GraphView, centres: &[Position]) -> fmt::Result {
    let drawing = Drawing::new(graph, centres);
    let [[left, top], [right, bottom]] = drawing.bounds();
    let (width, height) = (right - left, bottom - top);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}" font-family="serif" font-size="{FONT_SIZE}" text-anchor="middle" xml:space="preserve">
<desc>{}</desc>
<defs><marker id="head" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="10" markerHeight="8" orient="auto"><path d="M0 0L10 4L0 8L2 4z"/></marker></defs>
<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
<g fill="none" stroke="black" marker-end="url(#head)">"#,
        escape(graph.remark.as_deref().unwrap_or("A transition graph."))
    )?;
    let StateBox { centre: [x, y], size, .. } = drawing.boxes[0];
    writeln!(out, r#"<path d="M{x:.1} {:.1}v20"/>"#, y - size[1] / 2.0 - (MARGIN - 8.0))?;
    drawing.arrows.iter().try_for_each(|arrow| curve(out, arrow))?;
    out.push_str("</g>\n");
    drawing.arrows.iter().try_for_each(|arrow| label(out, arrow))?;
    drawing.boxes.iter().try_for_each(|state| state_box(out, state))?;
    writeln!(out, "</svg>")
}

fn curve(out: &mut String, arrow: &Arrow) -> fmt::Result {
    write!(out, r#"<path d="M{:.1} {:.1}C"#, arrow.start[0], arrow.start[1])?;
    arrow.curves.iter().flatten().try_for_each(|[x, y]| write!(out, " {x:.1} {y:.1}"))?;
    let dashes = match arrow.kind {
        StepKind::Action => "",
        StepKind::Silent => r#" stroke-dasharray="6 4""#,
        StepKind::Wait => r#" stroke-dasharray="1.5 3""#,
    };
    writeln!(out, r#""{dashes}/>"#)
}

fn label(out: &mut String, arrow: &Arrow) -> fmt::Result {
    rectangle(out, arrow.label_centre, [text_width(&arrow.label), FONT_SIZE + 4.0], r#"fill="white""#)?;
    text(out, arrow.label_centre, &arrow.label)
}

fn state_box(out: &mut String, &StateBox { state, centre, size }: &StateBox) -> fmt::Result {
    let fill = if state.deadlock { "lightgrey" } else { "white" };
    let dashes = if state.expanded { "" } else { r#" stroke-dasharray="3 3""# };
    let style = format!(r#"rx="8" fill="{fill}" stroke="black"{dashes}"#);
    rectangle(out, centre, size, &style)?;
    if state.terminated {
        rectangle(out, centre, size.map(|length| length - 6.0), r#"rx="5" fill="none" stroke="black""#)?;
    }
    let lines = state.lines();
    let top = centre[1] - (lines.len() - 1) as f64 * (FONT_SIZE + 3.0) / 2.0;
    let mut rows = lines.iter().enumerate();
    rows.try_for_each(|(row, line)| text(out, [centre[0], top + row as f64 * (FONT_SIZE + 3.0)], line))
}

fn rectangle(out: &mut String, [x, y]: Position, [width, height]: [f64; 2], style: &str) -> fmt::Result {
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    writeln!(out, r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" {style}/>"#)
}

fn text(out: &mut String, [x, y]: Position, content: &str) -> fmt::Result {
    writeln!(out, r#"<text x="{x:.1}" y="{:.1}">{}</text>"#, y + FONT_SIZE / 3.0, escape(content))
}

/// XML has no way at all to hold most control characters, so they become U+FFFD.
fn escape(text: &str) -> String {
    let forbidden = |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(forbidden, "\u{fffd}")
}
