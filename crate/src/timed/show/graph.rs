//! The symbolic graph of a process. A vertex is a term with variables, and an edge sets those of its target.

use super::{Window, primed, term};
use crate::arith::{Linear, Set, Var};
use crate::model::{Halt, NodeId};
use crate::syntax::{Action, Calculus, Expr, Name, Term};
use crate::timed::atlas::{Arrival, Atlas, Precision};
use crate::timed::offer::vars;
use crate::timed::{Offer, State, System, spelling};

/// Vertex 0 is the start.
pub struct Graph {
    pub vertices: Vec<Vertex>,
    /// What the edges call the time of their own step: the delay since the last step, or in absolute time the stamp.
    pub time: Name,
}

pub struct Vertex {
    /// It is `State::Terminated` if the process has.
    pub state: State,
    pub term: Term,
    /// The times until which it can wait. There are none in `pcrl`.
    pub waits: Vec<Window>,
    /// `None` where the graph was cut off.
    pub edges: Option<Vec<Edge>>,
}

pub struct Edge {
    pub to: usize,
    pub action: Action,
    pub window: Window,
    /// The variables of the target that do not keep their values.
    pub updates: Vec<(Name, Expr)>,
}

/// The graph as far as about `limit` vertices, with terms of about `size` operators.
pub fn graph(system: &System, process: NodeId, limit: usize, size: usize) -> Result<Graph, Halt> {
    let mut atlas = Atlas::new(system, Precision::Hull);
    atlas.arrive([&system.start(process)?], system.domain()?)?;
    let mut steps: Vec<Option<Vec<(Offer, Arrival)>>> = Vec::new();
    while let Some(place) = atlas.visit() {
        steps.resize_with(atlas.places.len(), || None);
        if atlas.places.len() <= limit || steps[place].is_some() {
            let (from, mut arrivals) = (&atlas.places[place], Vec::new());
            for offer in system.behaviour(&from.states[0], &from.reach.clone().into(), atlas.time(place))?.offers {
                arrivals
                    .extend(atlas.arrive([&offer.target], offer.guard.clone())?.pop().map(|arrival| (offer, arrival)));
            }
            steps[place] = Some(arrivals);
        }
    }
    steps.resize_with(atlas.places.len(), || None);
    let is_absolute = matches!(system.calculus(), Calculus::Bpa | Calculus::PcrlAbs(_));
    let time = primed(if is_absolute { "now" } else { "d" }, |name| is_global(system, name));
    let vertices = steps.into_iter().enumerate().map(|(place, steps)| {
        Sketch { system, vars: &atlas.places[place].vars, time: (atlas.time(place), &time) }
            .vertex(&atlas, place, steps, size)
    });
    Ok(Graph { vertices: vertices.collect::<Result<_, _>>()?, time })
}

fn is_global(system: &System, name: &str) -> bool {
    system.model.constant(name).is_some() || system.model.params().iter().any(|own| **own == *name)
}

/// Writes what belongs to one vertex.
struct Sketch<'a> {
    system: &'a System<'a>,
    vars: &'a [Var],
    time: (Var, &'a Name),
}

impl Sketch<'_> {
    fn name(&self, var: Var) -> Name {
        if var == self.time.0 { self.time.1.clone() } else { self.system.shown_name(var) }
    }

    fn shown(&self, term: &Linear) -> Linear {
        term.substitute(&|var| self.system.turned(self.vars, var))
    }

    fn shown_set(&self, set: &Set) -> Result<Set, Halt> {
        Ok(set.substitute(&|var| self.system.turned(self.vars, var), self.system.budget)?)
    }

    fn vertex(
        &self,
        atlas: &Atlas<1>,
        place: usize,
        steps: Option<Vec<(Offer, Arrival)>>,
        size: usize,
    ) -> Result<Vertex, Halt> {
        let (system, budget, time) = (self.system, self.system.budget, self.time.0);
        let (state, reach) = (&atlas.places[place].states[0], Set::from(atlas.places[place].reach.clone()));
        let (idles, naming) = (system.windows(state, &reach, time)?.idles, |var| self.name(var));
        // In the CCS family, no state is reached past its own deadline.
        let reach = if system.calculus().is_ccs_family() { idles.at(time, &Linear::zero(), budget)? } else { reach };
        let known = self.shown_set(&reach)?;
        let times = known.with(&system.is_time(&time.into()), budget)?;
        let edges = steps.map(|steps| {
            let edges = steps.iter().map(|(offer, arrival)| self.edges(offer, arrival, &known));
            edges.collect::<Result<Vec<_>, _>>().map(|edges| edges.into_iter().flatten().collect())
        });
        Ok(Vertex {
            state: state.clone(),
            term: term(system, &state.map(&mut |_, term| self.shown(term)), &naming, size)?,
            waits: Window::all(&self.shown_set(&idles)?, &times, time, &[], &naming, budget)?,
            edges: edges.transpose()?,
        })
    }

    fn edges(&self, offer: &Offer, arrival: &Arrival, known: &Set) -> Result<Vec<Edge>, Halt> {
        let system = self.system;
        let mut names: Vec<_> = self.vars.iter().chain([&self.time.0]).map(|&var| (var, self.name(var))).collect();
        for choice in &offer.choices {
            let name =
                primed(&choice.name, |name| is_global(system, name) || names.iter().any(|(_, own)| **own == *name));
            names.push((choice.var, name));
        }
        let naming =
            |var| names.iter().find(|(own, _)| *own == var).map_or_else(|| self.name(var), |(_, name)| name.clone());
        let arguments =
            offer.data.iter().map(|datum| spelling::datum(&datum.map(|term| self.shown(term)), &naming)).collect();
        let action = Action { label: offer.label.clone(), arguments };
        let update = |(var, value): &(Var, Linear)| {
            let value = spelling::linear(&self.shown(&(value * &system.orientation())), &naming);
            Some((system.shown_name(*var), value))
                .filter(|(name, value)| *value != Expr::name(name.clone()) || !self.vars.contains(var))
        };
        let updates: Vec<_> = arrival.assignment.iter().filter_map(update).collect();
        let windows = Window::all(
            &self.shown_set(&offer.guard)?,
            known,
            self.time.0,
            &vars(&offer.choices),
            &naming,
            system.budget,
        )?;
        Ok(windows
            .into_iter()
            .map(|window| Edge { to: arrival.place, action: action.clone(), window, updates: updates.clone() })
            .collect())
    }
}
