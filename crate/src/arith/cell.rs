//! A conjunction of constraints that has a solution: a zone while only differences are bounded, else a polyhedron.

use std::borrow::Cow;
use std::fmt;

use super::eliminate::{project, vars_of};
use super::polyhedron::Polyhedron;
use super::zone::Zone;
use super::{Budgeted, Constraint, Linear, Rational, Var};
use crate::budget::Budget;

/// Never empty: an operation that could leave nothing returns an `Option`. Without rounded terms it is convex.
#[derive(Clone)]
pub struct Cell(Shape);

#[derive(Clone)]
enum Shape {
    Zone(Zone),
    Polyhedron(Polyhedron),
}

impl Cell {
    pub fn everything() -> Self {
        Self(Shape::Zone(Zone::everything()))
    }

    /// The points that satisfy all the constraints, if there are any.
    pub fn of(constraints: &[Constraint], budget: &Budget) -> Budgeted<Option<Self>> {
        Self::everything().with(constraints, budget)
    }

    /// Constraints that describe the cell. After [`Cell::simplified`], none follows from the others.
    pub fn constraints(&self) -> Cow<'_, [Constraint]> {
        match &self.0 {
            Shape::Zone(zone) => zone.constraints().into(),
            Shape::Polyhedron(polyhedron) => polyhedron.rows().into(),
        }
    }

    /// The same, with the consequences that are at hand.
    pub fn all_constraints(&self) -> Vec<Constraint> {
        match &self.0 {
            Shape::Zone(zone) => zone.all_constraints(),
            Shape::Polyhedron(polyhedron) => polyhedron.rows().to_vec(),
        }
    }

    /// Terms without `var` that it equals at every point.
    pub fn solutions(&self, var: Var, budget: &Budget) -> Budgeted<Vec<Linear>> {
        let mut solutions = Vec::new();
        for constraint in self.all_constraints().iter().filter(|constraint| !constraint.is_strict()) {
            if let Some(value) = constraint.term().solve(var)
                && !solutions.contains(&value)
                && self.entails(&constraint.reversed(), budget)?
            {
                solutions.push(value);
            }
        }
        Ok(solutions)
    }

    /// The variables that may be constrained.
    pub fn vars(&self) -> Vec<Var> {
        match &self.0 {
            Shape::Zone(zone) => zone.vars().to_vec(),
            Shape::Polyhedron(polyhedron) => vars_of(polyhedron.rows()),
        }
    }

    pub fn contains(&self, point: &[(Var, Rational)]) -> bool {
        self.constraints().iter().all(|constraint| constraint.holds_at(point))
    }

    fn into_polyhedron(self) -> Polyhedron {
        match self.0 {
            Shape::Zone(zone) => Polyhedron::of(zone.constraints()),
            Shape::Polyhedron(polyhedron) => polyhedron,
        }
    }

    pub fn with(mut self, constraints: &[Constraint], budget: &Budget) -> Budgeted<Option<Self>> {
        let mut general = Vec::new();
        for constraint in constraints {
            let inhabited = match (constraint.truth(), &mut self.0) {
                (Some(truth), _) => Some(truth),
                (None, Shape::Zone(zone)) => budget.spend(2 * zone.cost()).map(|()| zone.add(constraint))?,
                (None, Shape::Polyhedron(_)) => None,
            };
            match inhabited {
                Some(true) => {}
                Some(false) => return Ok(None),
                None => general.push(constraint.clone()),
            }
        }
        if general.is_empty() {
            return Ok(Some(self));
        }
        Ok(self.into_polyhedron().with(&general, budget)?.map(|polyhedron| Self(Shape::Polyhedron(polyhedron))))
    }

    pub fn meet(&self, other: &Self, budget: &Budget) -> Budgeted<Option<Self>> {
        if let (Shape::Zone(own), Shape::Zone(other)) = (&self.0, &other.0) {
            budget.spend(own.cost())?;
            if own.is_parted_from(other, false) {
                return Ok(None);
            }
            budget.spend(own.cost() * other.cost())?;
            let mut both = own.clone();
            if let Some(inhabited) = both.meet(other) {
                return Ok(inhabited.then_some(Self(Shape::Zone(both))));
            }
        }
        let (general, other) = if matches!(self.0, Shape::Zone(_)) { (other, self) } else { (self, other) };
        general.clone().with(&other.constraints(), budget)
    }

    /// Whether every point satisfies the constraint.
    pub fn entails(&self, constraint: &Constraint, budget: &Budget) -> Budgeted<bool> {
        budget.spend(1)?;
        match (constraint.truth(), &self.0) {
            (Some(truth), _) => Ok(truth),
            (None, Shape::Polyhedron(polyhedron)) => polyhedron.entails(constraint, budget),
            (None, Shape::Zone(zone)) => match zone.entails(constraint) {
                Some(verdict) => Ok(verdict),
                None => Ok(self.clone().with(&[constraint.negated()], budget)?.is_none()),
            },
        }
    }

    pub fn includes(&self, other: &Self, budget: &Budget) -> Budgeted<bool> {
        if let (Shape::Zone(own), Shape::Zone(other)) = (&self.0, &other.0)
            && let Some(verdict) = own.includes(other)
        {
            return budget.spend(own.cost()).map(|()| verdict);
        }
        let constraints = self.constraints();
        if let Shape::Polyhedron(other) = &other.0
            && constraints.iter().any(|constraint| other.witness_meets(constraint) == Some(false))
        {
            return budget.spend(constraints.len()).map(|()| false);
        }
        for constraint in constraints.iter() {
            if !other.entails(constraint, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Disjoint cells that cover what lies outside the conjunction.
    pub(super) fn outside(self, constraints: &[Constraint], budget: &Budget) -> Budgeted<Vec<Self>> {
        let (mut inside, mut pieces) = (self, Vec::new());
        for constraint in constraints {
            if !inside.entails(constraint, budget)? {
                pieces.extend(inside.clone().with(&[constraint.negated()], budget)?);
                let Some(rest) = inside.with(std::slice::from_ref(constraint), budget)? else { break };
                inside = rest;
            }
        }
        Ok(pieces)
    }

    /// A cell around both: the least zone, or those constraints of each that the other meets.
    pub fn hull(&self, other: &Self, budget: &Budget) -> Budgeted<Self> {
        if let (Shape::Zone(own), Shape::Zone(other)) = (&self.0, &other.0)
            && let Some(hull) = own.hull(other)
        {
            return budget.spend(own.cost()).map(|()| Self(Shape::Zone(hull)));
        }
        let mut shared = self.entailed(other.all_constraints(), budget)?;
        shared.extend(other.entailed(self.all_constraints(), budget)?);
        Ok(Self::of(&shared, budget)?.unwrap_or_else(Self::everything))
    }

    /// Those of the constraints that every point satisfies.
    pub fn entailed(&self, constraints: Vec<Constraint>, budget: &Budget) -> Budgeted<Vec<Constraint>> {
        let mut kept = Vec::new();
        for constraint in constraints {
            if self.entails(&constraint, budget)? {
                kept.push(constraint);
            }
        }
        Ok(kept)
    }

    /// The union, if it is plainly one cell.
    pub(super) fn merge(&self, other: &Self, budget: &Budget) -> Budgeted<Option<Self>> {
        if let (Shape::Zone(own), Shape::Zone(other)) = (&self.0, &other.0)
            && own.is_parted_from(other, true)
        {
            return budget.spend(own.cost()).map(|()| None);
        }
        let hull = self.hull(other, budget)?;
        let mut inside = hull.clone();
        for constraint in self.constraints().iter() {
            if !inside.entails(constraint, budget)? {
                if let Some(piece) = inside.clone().with(&[constraint.negated()], budget)?
                    && !other.includes(&piece, budget)?
                {
                    return Ok(None);
                }
                inside = inside.with(std::slice::from_ref(constraint), budget)?.unwrap_or_else(|| self.clone());
            }
        }
        hull.simplified(budget).map(Some)
    }

    /// The same points with no needless constraint, as a zone if they can be.
    pub fn simplified(mut self, budget: &Budget) -> Budgeted<Self> {
        if let Shape::Polyhedron(polyhedron) = &mut self.0 {
            polyhedron.prune(budget)?;
            let mut zone = Zone::everything();
            if polyhedron.rows().iter().all(|row| zone.add(row) == Some(true)) {
                return Ok(Self(Shape::Zone(zone)));
            }
        }
        Ok(self)
    }

    /// Cells whose union holds the points that are in this cell for some values of the variables that `gone` picks.
    pub fn without(&self, gone: &dyn Fn(Var) -> bool, budget: &Budget) -> Budgeted<Vec<Self>> {
        match &self.0 {
            Shape::Zone(zone) => budget.spend(zone.cost()).map(|()| vec![Self(Shape::Zone(zone.without(gone)))]),
            Shape::Polyhedron(_) if !self.vars().into_iter().any(gone) => Ok(vec![self.clone()]),
            Shape::Polyhedron(polyhedron) => {
                let shadows = polyhedron.without(gone, budget)?.into_iter();
                shadows.map(|shadow| Self(Shape::Polyhedron(shadow)).simplified(budget)).collect()
            }
        }
    }

    /// The points that the substitution takes into this cell. A whole variable must be given a whole term.
    pub fn substitute(&self, values: &dyn Fn(Var) -> Option<Linear>, budget: &Budget) -> Budgeted<Option<Self>> {
        let constraints: Vec<_> = self.constraints().iter().map(|constraint| constraint.substitute(values)).collect();
        budget.spend(8 * constraints.len())?;
        Self::of(&constraints, budget)
    }

    /// A cell around the values that the variables take when each is set to its term, all at once.
    pub fn image(&self, assignment: &[(Var, Linear)], budget: &Budget) -> Budgeted<Self> {
        if assignment.is_empty() {
            return Ok(Self::everything());
        }
        if let Shape::Zone(zone) = &self.0
            && let Some(image) = zone.image(assignment)
        {
            return budget.spend(4 * image.cost()).map(|()| Self(Shape::Zone(image)));
        }
        // The old variables move out of the way. They become real and lose their roundings, which only adds points.
        let first = assignment.iter().map(|(var, _)| var.index + 1).max().unwrap_or(0);
        let aside = |var: Var| Some(Var::real(first + 2 * var.index + u32::from(var.whole)).into());
        let unrounded = |term: &Linear| term.floors().next().is_none();
        let old = self.constraints();
        let mut rows: Vec<_> =
            old.iter().filter(|row| unrounded(row.term())).map(|row| row.substitute(&aside)).collect();
        for (var, term) in assignment.iter().filter(|(_, term)| unrounded(term)) {
            rows.extend(Constraint::equal(&(*var).into(), &term.substitute(&aside)));
        }
        let shadow = project(rows, &|var| var.index >= first, budget)?.pop().unwrap_or_default();
        Self::of(&shadow, budget)?.unwrap_or_else(Self::everything).simplified(budget)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.constraints().fmt(f)
    }
}
