//! A graph as boxes and curves, for the writers that have no layout program behind them.

use rustc_hash::FxHashMap;

use super::layout::{self, Link, Position, Route};
use crate::view::data::graph::{GraphEdge, GraphState, GraphView, StepKind};

/// The size of the type, in pixels.
pub const FONT_SIZE: f64 = 14.0;
/// Generous for a serif face, since no font is at hand to measure.
const CHARACTER_WIDTH: f64 = 7.6;
const LOOP_REACH: f64 = 26.0;
/// Between two edges that join the same states of a given layout.
const BEND: f64 = 28.0;
/// Around the picture; the arrow to the start lies in it.
pub const MARGIN: f64 = 28.0;

pub struct Drawing<'a> {
    pub boxes: Vec<StateBox<'a>>,
    pub arrows: Vec<Arrow>,
}

pub struct StateBox<'a> {
    pub state: &'a GraphState,
    pub centre: Position,
    pub size: [f64; 2],
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub kind: StepKind,
    pub label: String,
    pub label_centre: Position,
    /// On the border of its state.
    pub start: Position,
    /// Cubic Bézier pieces, each two control points and an end.
    pub curves: Vec<[Position; 3]>,
}

pub fn text_width(text: &str) -> f64 {
    let is_mark = |character: &char| ('\u{300}'..='\u{36f}').contains(character);
    text.chars().filter(|character| !is_mark(character)).count() as f64 * CHARACTER_WIDTH + 6.0
}

impl<'a> Drawing<'a> {
    /// Keeps to the given centres if there is one for each state, and else lays the graph out.
    pub fn new(graph: &'a GraphView, centres: &[Position]) -> Self {
        let (loops, edges): (Vec<_>, Vec<_>) = graph.edges.iter().partition(|edge| edge.from == edge.to);
        let mut loops_at = vec![Vec::new(); graph.states.len()];
        for edge in loops {
            loops_at[edge.from].push(edge);
        }
        let sizes: Vec<_> = graph.states.iter().map(box_size).collect();
        let (centres, routes) = if centres.len() == sizes.len() {
            (centres.to_vec(), bent_routes(centres, &edges))
        } else {
            let room = |(size, loops): (&[f64; 2], &Vec<&GraphEdge>)| size[0] + loop_room(loops);
            let link =
                |edge: &&GraphEdge| Link { from: edge.from, to: edge.to, label_width: text_width(&edge.caption()) };
            let widths: Vec<_> = sizes.iter().zip(&loops_at).map(room).collect();
            let (mut centres, routes) = layout::layered(&widths, &edges.iter().map(link).collect::<Vec<_>>());
            centres.iter_mut().zip(&loops_at).for_each(|(centre, loops)| centre[0] -= loop_room(loops) / 2.0);
            (centres, routes)
        };
        let placed = graph.states.iter().zip(centres).zip(sizes);
        let boxes: Vec<_> = placed.map(|((state, centre), size)| StateBox { state, centre, size }).collect();
        let mut arrows: Vec<_> = edges.iter().zip(routes).map(|(edge, route)| along(edge, &route, &boxes)).collect();
        arrows.extend(loops_at.iter().zip(&boxes).filter_map(|(loops, state)| looped(loops, state)));
        Self { boxes, arrows }
    }

    /// The top left and bottom right corners of the picture.
    pub fn bounds(&self) -> [Position; 2] {
        let boxes = self.boxes.iter().map(|state| (state.centre, state.size));
        let labels = self.arrows.iter().map(|arrow| (arrow.label_centre, [text_width(&arrow.label), FONT_SIZE]));
        let bends = self.arrows.iter().flat_map(|arrow| &arrow.curves).map(|curve| (curve[2], [0.0; 2]));
        boxes.chain(labels).chain(bends).fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], (centre, size)| {
            [
                [0, 1].map(|axis| low[axis].min(centre[axis] - size[axis] / 2.0 - MARGIN)),
                [0, 1].map(|axis| high[axis].max(centre[axis] + size[axis] / 2.0 + MARGIN)),
            ]
        })
    }
}

fn box_size(state: &GraphState) -> [f64; 2] {
    let lines = state.lines();
    let width = lines.iter().map(|line| text_width(line)).fold(16.0, f64::max);
    [width + 14.0, lines.len() as f64 * (FONT_SIZE + 3.0) + 13.0]
}

fn loop_label(loops: &[&GraphEdge]) -> String {
    loops.iter().map(|edge| edge.caption()).collect::<Vec<_>>().join(", ")
}

fn loop_room(loops: &[&GraphEdge]) -> f64 {
    if loops.is_empty() { 0.0 } else { LOOP_REACH + text_width(&loop_label(loops)) }
}

/// All the loops of a state, as one arrow on its right.
fn looped(loops: &[&GraphEdge], state: &StateBox) -> Option<Arrow> {
    let first = loops.first()?;
    let kind = if loops.iter().all(|edge| edge.kind == first.kind) { first.kind } else { StepKind::Action };
    let label = loop_label(loops);
    let [x, y] = [state.centre[0] + state.size[0] / 2.0, state.centre[1]];
    let reach = x + LOOP_REACH * 1.25;
    Some(Arrow {
        from: first.from,
        to: first.to,
        kind,
        label_centre: [x + LOOP_REACH + text_width(&label) / 2.0, y],
        label,
        start: [x, y - 7.0],
        curves: vec![[[reach, y - 20.0], [reach, y + 20.0], [x, y + 7.0]]],
    })
}

/// Straight lines, bent apart where several join the same two states.
fn bent_routes(centres: &[Position], edges: &[&GraphEdge]) -> Vec<Route> {
    let ends = |edge: &GraphEdge| (edge.from.min(edge.to), edge.from.max(edge.to));
    let mut offsets = FxHashMap::<_, f64>::default();
    for edge in edges {
        *offsets.entry(ends(edge)).or_insert(BEND / 2.0) -= BEND / 2.0;
    }
    let route = |edge: &&GraphEdge| {
        let (from, to) = ends(edge);
        let ([x0, y0], [x1, y1]) = (centres[from], centres[to]);
        let offset = offsets.entry((from, to)).or_default();
        let across = *offset / (x1 - x0).hypot(y1 - y0).max(1.0);
        *offset += BEND;
        Route { via: vec![[(x0 + x1) / 2.0 + (y0 - y1) * across, (y0 + y1) / 2.0 + (x1 - x0) * across]], label: 0 }
    };
    edges.iter().map(route).collect()
}

/// A smooth curve through the points of the route: its direction at each is that from the one before to the one after.
fn along(edge: &GraphEdge, route: &Route, boxes: &[StateBox]) -> Arrow {
    let start = boxes[edge.from].border_towards(route.via[0]);
    let end = boxes[edge.to].border_towards(route.via[route.via.len() - 1]);
    let points = [&[start, start], &route.via[..], &[end, end]].concat();
    let distance = |a: Position, b: Position| (a[0] - b[0]).hypot(a[1] - b[1]);
    let control = |behind: Position, at: Position, ahead: Position| {
        let scale = distance(at, ahead) / distance(behind, ahead).max(1.0) / 3.0;
        [0, 1].map(|axis| at[axis] + (ahead[axis] - behind[axis]) * scale.min(0.5))
    };
    let curves = points.windows(4).map(|p| [control(p[0], p[1], p[2]), control(p[3], p[2], p[1]), p[2]]).collect();
    let label_centre = route.via[route.label];
    Arrow { from: edge.from, to: edge.to, kind: edge.kind, label: edge.caption(), label_centre, start, curves }
}

impl StateBox<'_> {
    fn border_towards(&self, point: Position) -> Position {
        let offset = [0, 1].map(|axis| point[axis] - self.centre[axis]);
        let beyond = (offset[0].abs() / self.size[0]).max(offset[1].abs() / self.size[1]) * 2.0;
        [0, 1].map(|axis| self.centre[axis] + offset[axis] / beyond.max(1.0))
    }
}
