//! From terms to syntax trees. A bound variable is named after the number of binders around its own.

use super::interval::Interval;
use super::limit;
use super::marks::{Contrast, MARKED};
use super::quantity::{Function, Kind, Quantity, Variable};
use super::rewriter::Rewriter;
use super::terms::{Id, Node, Op, Over, Terms};
use crate::arith::Var;
use crate::model::{Halt, Node as ModelNode, Value};
use crate::syntax::{
    Action, Binder, Bound, Calculus, Expr, ExprKind, Label, Name, Names, Postfix, Prefix, Range, Term, TermKind,
};
use crate::timed::spelling::{self, Naming};

pub fn expr(quantity: &Quantity, naming: Naming) -> Expr {
    let kind = match quantity {
        Quantity::Linear(term) => return spelling::linear(term, naming),
        Quantity::Infinity => ExprKind::Infinity,
        Quantity::Bool(truth) => ExprKind::Bool(*truth),
        Quantity::Element(name) => ExprKind::Name(name.clone()),
        Quantity::Datum(index) => ExprKind::Name(naming(Variable { index: *index, kind: Kind::Datum }.var())),
        Quantity::Apply(function, operands, _) => {
            let mut operands: Vec<Expr> = operands.iter().map(|operand| expr(operand, naming)).collect();
            match *function {
                Function::Min => ExprKind::Min(operands),
                Function::Max => ExprKind::Max(operands),
                Function::Not => ExprKind::Not(Box::new(operands.remove(0))),
                Function::Binary(operator) => {
                    let first = Box::new(operands.remove(0));
                    ExprKind::Chain(first, operands.into_iter().map(|operand| (operator, operand)).collect())
                }
            }
        }
    };
    kind.into()
}

#[derive(Clone, Copy)]
pub struct Writer<'r, 'a> {
    rewriter: &'r Rewriter<'a>,
    /// Whether to write `a.P` for its sum in `ltccs` and `sigma.P` for its timeout, which do not nest.
    abbreviates: bool,
    binders: usize,
    nesting: usize,
}

impl<'r, 'a> Writer<'r, 'a> {
    pub fn new(rewriter: &'r Rewriter<'a>, binders: usize) -> Self {
        Self { rewriter, abbreviates: false, binders, nesting: 0 }
    }

    /// The term, with the parts marked in which it differs from another.
    pub fn whole(self, id: Id, other: Option<Id>) -> Result<Term, Halt> {
        limit::check_size(self.rewriter.terms.size(id))?;
        let contrast = Contrast::between(&self.rewriter.terms, id, other);
        self.term(id, &contrast).or_else(|_| Self { abbreviates: true, ..self }.term(id, &contrast))
    }

    pub fn name(&self, var: Var) -> Name {
        match Variable::of(var) {
            Some(variable) => self.name_at(self.binders - 1 - variable.index as usize),
            None => self.rewriter.model.params()[var.index as usize].clone(),
        }
    }

    fn name_at(&self, depth: usize) -> Name {
        let model = self.rewriter.model;
        let letters = if model.calculus().is_ccs_family() { ["t", "u", "s"] } else { ["v", "w", "u"] };
        let mut name =
            letters.get(depth).map_or_else(|| format!("{}{}", letters[0], depth + 1), |&letter| letter.into());
        let is_element =
            |name: &str| matches!(model.constant(name), Some(Value::Element(element)) if **element == *name);
        while is_element(&name) || model.params().iter().any(|param| **param == name) {
            name.push('\'');
        }
        name.into()
    }

    pub fn expr(&self, quantity: &Quantity) -> Expr {
        expr(quantity, &|var| self.name(var))
    }

    fn exprs(&self, quantities: &[Quantity]) -> Vec<Expr> {
        quantities.iter().map(|quantity| self.expr(quantity)).collect()
    }

    fn term(mut self, id: Id, contrast: &Contrast) -> Result<Term, Halt> {
        self.nesting += 1;
        limit::check_nesting(self.nesting)?;
        let node = self.rewriter.terms.node(id);
        let kind = match node.op {
            Op::Act(_) | Op::Sequence if !self.rewriter.calculus.is_ccs_family() => self.sequence(id, contrast)?,
            Op::Restrict(_) | Op::Rename(_) => self.postfixed(id, contrast)?,
            _ if self.prefixes(&node).is_some() => self.prefixed(id, contrast)?,
            _ => {
                let inner = Self { binders: self.binders + usize::from(node.op.binds()), ..self };
                let mut children = Vec::with_capacity(node.children.len());
                for (&child, contrast) in node.children.iter().zip(contrast.of_children(&self.rewriter.terms, id)) {
                    children.push(inner.term(child, &contrast)?);
                }
                self.operator(&node, children)
            }
        };
        Ok(contrast.applied(kind))
    }

    #[inline(never)]
    fn operator(&self, node: &Node, mut children: Vec<Term>) -> TermKind {
        let calculus = self.rewriter.calculus;
        let mut next = || Box::new(children.remove(0));
        let time = || self.expr(&node.values[0]);
        match &node.op {
            Op::Nil if calculus == Calculus::Tccs => TermKind::Nil(Some(self.expr(&Quantity::zero()))),
            Op::Nil if calculus.is_ccs_family() => TermKind::Nil(None),
            Op::Nil => TermKind::Delta(None),
            Op::Wait if calculus == Calculus::Tccs => TermKind::Nil((node.values[0] != Quantity::Infinity).then(time)),
            Op::Wait => TermKind::Delta(Some(time())),
            Op::Call(..) => self.call(node),
            Op::Sum(over) => TermKind::Sum { binder: self.binder(over, &node.values), body: next() },
            Op::Par(over) => TermKind::Par { binder: self.binder(over, &node.values), body: next() },
            Op::If => {
                let has_else = node.children[1] != Terms::NIL || calculus.is_pcrl();
                TermKind::If { condition: time(), then: next(), otherwise: has_else.then(next) }
            }
            Op::Timeout => TermKind::Timeout { now: next(), otherwise: next() },
            Op::Shift => TermKind::Shift { time: time(), body: next() },
            Op::Choice => TermKind::Choice(children),
            Op::Parallel => TermKind::Parallel(children),
            _ => TermKind::Omega,
        }
    }

    fn call(&self, node: &Node) -> TermKind {
        let (Op::Call(id, _), model) = (&node.op, self.rewriter.model) else { return TermKind::Omega };
        let (definition, arguments) = (model.definition(*id), self.exprs(&node.values));
        let call = self.rewriter.reader.call_of(*id);
        match model.node(call) {
            ModelNode::Call { arguments: variables, .. } if definition.local => {
                let name =
                    |variable: &Expr| if let ExprKind::Name(name) = &variable.kind { Some(name.clone()) } else { None };
                model.term(call, &variables.iter().filter_map(name).zip(arguments).collect::<Vec<_>>()).kind
            }
            _ => TermKind::Call { name: definition.name.clone(), arguments },
        }
    }

    pub fn range(&self, over: &Over, bounds: &[Quantity]) -> Range {
        let bound = |index: usize, closed: &bool| Bound { value: self.expr(&bounds[index]), closed: *closed };
        match over {
            Over::Times { lower_closed, upper_closed } => {
                Range::Interval(bound(0, lower_closed), bound(1, upper_closed))
            }
            Over::Whole => Range::Whole(self.expr(&bounds[0]), self.expr(&bounds[1])),
            Over::Sort(sort) => Range::Sort(sort.clone()),
        }
    }

    fn binder(&self, over: &Over, bounds: &[Quantity]) -> Box<Binder> {
        Box::new(Binder { variable: self.name_at(self.binders), range: self.range(over, bounds) })
    }

    fn action(&self, label: &Label, arguments: &[Quantity]) -> Action {
        Action { label: label.clone(), arguments: self.exprs(arguments) }
    }

    /// The prefixes that a node of the CCS family is written as, and the term after them.
    #[inline(never)]
    fn prefixes(&self, node: &Node) -> Option<(Vec<Prefix>, Id)> {
        let (terms, is_linear) = (&self.rewriter.terms, matches!(self.rewriter.calculus, Calculus::Ltccs(_)));
        let then = node.children.last().copied().unwrap_or(Terms::NIL);
        let waited = |then| terms.uses_variable(then).then(|| self.name_at(self.binders));
        let delayed = |prefix| {
            let delay = (!node.values[0].is_zero()).then(|| Prefix::Delay(self.expr(&node.values[0])));
            Some((delay.into_iter().chain([prefix]).collect(), then))
        };
        let prefix = match &node.op {
            Op::Act(label) if is_linear => return delayed(Prefix::Instant(self.action(label, &node.values[1..]))),
            Op::Wait if is_linear => return delayed(Prefix::TimeStop),
            Op::Act(label) => {
                Prefix::Action { action: self.action(label, &node.values[1..]), waited: None, window: None }
            }
            Op::Window(label) => {
                let is_bounded = node.values[..2] != [Quantity::zero(), Quantity::Infinity];
                let window = is_bounded.then(|| Box::new((self.expr(&node.values[0]), self.expr(&node.values[1]))));
                Prefix::Action { action: self.action(label, &node.values[2..]), waited: waited(then), window }
            }
            Op::Delay => Prefix::Delay(self.expr(&node.values[0])),
            Op::Ticks => Prefix::Ticks(self.expr(&node.values[0])),
            Op::Timeout if self.abbreviates && node.children[0] == Terms::NIL => {
                Prefix::Ticks(crate::arith::Rational::ONE.into())
            }
            Op::Sum(_) if self.abbreviates && is_linear && Interval::of(node) == Some(Interval::all_times()) => {
                let body = terms.node(then);
                let label = body.op.label().filter(|_| body.values.len() == 1 && body.values[0].is_innermost())?;
                let prefix =
                    Prefix::Action { action: self.action(label, &[]), waited: waited(body.children[0]), window: None };
                return Some((vec![prefix], body.children[0]));
            }
            _ => return None,
        };
        Some((vec![prefix], then))
    }

    /// A run of prefixes ends where a mark begins.
    #[inline(never)]
    fn prefixed(mut self, mut id: Id, contrast: &Contrast) -> Result<TermKind, Halt> {
        let terms = &self.rewriter.terms;
        let (mut prefixes, mut contrast) = (Vec::new(), *contrast);
        while let Some((more, then)) =
            self.prefixes(&terms.node(id)).filter(|_| prefixes.is_empty() || !contrast.is_marked())
        {
            prefixes.extend(more);
            self.binders += usize::from(terms.op(id).binds());
            contrast = contrast.of_descendant(terms, id, then);
            id = then;
        }
        // A choice after a prefix takes one bracket, not two.
        self.nesting -= usize::from(!contrast.is_marked());
        Ok(TermKind::Prefixed { prefixes, then: Box::new(self.term(id, &contrast)?) })
    }

    #[inline(never)]
    fn postfixed(self, mut id: Id, contrast: &Contrast) -> Result<TermKind, Halt> {
        let terms = &self.rewriter.terms;
        let (mut operators, mut contrast) = (Vec::new(), *contrast);
        while operators.is_empty() || !contrast.is_marked() {
            operators.push(match terms.op(id) {
                Op::Restrict(names) => Postfix::Restrict(Names::Listed(names.to_vec())),
                Op::Rename(renamings) => Postfix::Rename(renamings.to_vec()),
                _ => break,
            });
            let body = terms.node(id).children[0];
            (contrast, id) = (contrast.of_descendant(terms, id, body), body);
        }
        operators.reverse();
        Ok(TermKind::Postfixed { body: Box::new(self.term(id, &contrast)?), operators })
    }

    /// The factors of `a . P . Q …`. Where its tail is marked, each factor of the tail is.
    #[inline(never)]
    fn sequence(mut self, id: Id, contrast: &Contrast) -> Result<TermKind, Halt> {
        let terms = &self.rewriter.terms;
        let (mut factors, mut rest, mut marked_from) = (Vec::new(), Some((id, *contrast)), usize::MAX);
        while let Some((id, contrast)) = rest.take() {
            let (node, contrasts) = (terms.node(id), contrast.of_children(terms, id));
            if contrast.is_marked() && !factors.is_empty() {
                marked_from = factors.len();
            }
            factors.push(match &node.op {
                Op::Act(label) => self.atom(label, &node.values),
                Op::Sequence => self.term(node.children[0], &contrasts[0])?,
                _ => {
                    self.nesting -= 1;
                    factors.push(self.term(id, &contrast)?);
                    break;
                }
            });
            rest = node.children.last().copied().zip(contrasts.last().copied());
        }
        factors.iter_mut().skip(marked_from).for_each(|factor| factor.span = MARKED);
        Ok(if factors.len() == 1 { factors.remove(0).kind } else { TermKind::Sequence(factors) })
    }

    #[inline(never)]
    fn atom(&self, label: &Label, values: &[Quantity]) -> Term {
        let stamp = (self.rewriter.calculus != Calculus::Pcrl).then(|| self.expr(&values[0]));
        TermKind::Atom { action: self.action(label, &values[1..]), stamp }.into()
    }
}
