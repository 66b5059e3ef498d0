//! Cycles among definitions. Nothing here recurses, as a chain of definitions may be very long.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

/// Which vertices refer to which. Each reference carries an `E`.
pub(super) struct References<E> {
    graph: DiGraph<(), E>,
}

/// A strongly connected component.
pub(super) struct Knot<'a, E> {
    pub members: Vec<usize>,
    /// The references between members, each of which lies on a cycle.
    pub references: Vec<(usize, usize, &'a E)>,
}

impl<E> References<E> {
    pub fn new(vertices: usize) -> Self {
        let mut references = Self { graph: DiGraph::new() };
        (0..vertices).for_each(|_| _ = references.add_vertex());
        references
    }

    pub fn add_vertex(&mut self) -> usize {
        self.graph.add_node(()).index()
    }

    pub fn add(&mut self, from: usize, to: usize, reference: E) {
        self.graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), reference);
    }

    /// All components, each after those that it refers to.
    pub fn knots(&self) -> Vec<Knot<'_, E>> {
        let components = kosaraju_scc(&self.graph);
        let mut knots = Vec::with_capacity(components.len());
        let mut knot_of = vec![0; self.graph.node_count()];
        for component in components {
            let members: Vec<_> = component.into_iter().map(NodeIndex::index).collect();
            members.iter().for_each(|&member| knot_of[member] = knots.len());
            knots.push(Knot { members, references: Vec::new() });
        }
        for edge in self.graph.edge_references() {
            let (from, to) = (edge.source().index(), edge.target().index());
            if knot_of[from] == knot_of[to] {
                knots[knot_of[from]].references.push((from, to, edge.weight()));
            }
        }
        knots
    }
}

/// The names of a cycle that are written out.
const SHOWN: usize = 8;

impl<E> Knot<'_, E> {
    /// A shortest cycle through the reference from `from` to `to`, as in `P → Q → P`.
    pub fn cycle<'a>(&self, from: usize, to: usize, name: impl Fn(usize) -> &'a str) -> String {
        let mut sources = FxHashMap::<_, Vec<_>>::default();
        self.references.iter().for_each(|&(source, target, _)| sources.entry(target).or_default().push(source));
        let (mut towards_from, mut pending) = (FxHashMap::default(), VecDeque::from([from]));
        while let Some(vertex) = pending.pop_front() {
            for &source in sources[&vertex].iter().filter(|&&source| source != from) {
                towards_from.entry(source).or_insert_with(|| {
                    pending.push_back(source);
                    vertex
                });
            }
        }
        let way_back = std::iter::successors(Some(to), |vertex| towards_from.get(vertex).copied());
        let mut names: Vec<_> = [from].into_iter().chain(way_back).map(name).collect();
        if names.len() > SHOWN {
            names.splice(SHOWN - 2..names.len() - 1, ["…"]);
        }
        names.join(" → ")
    }
}
