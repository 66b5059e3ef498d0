//! From checked terms to nodes.

use std::sync::Arc;

use super::check::Finding;
use super::scope::Scope;
use super::{Asserted, Definition, DefinitionId, Model, Node, NodeId};
use crate::arith::Rational;
use crate::syntax::{
    Binder, Calculus, Diagnostic, Expr, ExprKind, Name, Names, Postfix, Prefix, Span, StatementKind, Term, TermKind,
    limit,
};

impl Model {
    /// Makes the definitions and assertions of the unspoiled statements.
    pub(super) fn lower(&mut self) {
        let (file, mut overflows) = (self.file.clone(), Vec::new());
        self.declare();
        for (index, statement) in file.statements.iter().enumerate() {
            let fault = self.faults[index].clone();
            let mut lowering = Lowering::new(self, true);
            let assertion = match (&statement.kind, fault) {
                (StatementKind::Process { name, body, .. }, None) => {
                    lowering.definition(&name.name, body);
                    None
                }
                (StatementKind::Assert(assertion), None) => Some(Ok(assertion.map(|term| lowering.term(term)))),
                (_, fault) => fault.filter(|_| statement.is_assertion()).map(Err),
            };
            overflows.extend(lowering.finish(()).err().map(|error| Finding::new(index, error)));
            self.assertions.extend(assertion.map(|assertion| Asserted {
                statement: index,
                span: statement.span,
                assertion,
            }));
        }
        // The one limit that shows only here spoils statements too, so the others are lowered again without them.
        if !overflows.is_empty() {
            self.record(overflows);
            self.spread_faults();
            (self.store, self.assertions) = Default::default();
            self.lower();
        }
    }

    /// Enters the sets, and the definitions without their bodies.
    fn declare(&mut self) {
        for (statement, _) in self.file.statements.iter().zip(&self.faults).filter(|(_, fault)| fault.is_none()) {
            match &statement.kind {
                StatementKind::Set { name, members } => _ = self.store.sets.insert(name.name.clone(), sorted(members)),
                StatementKind::Process { name, parameters, .. } => {
                    self.store.named.insert(name.name.clone(), DefinitionId(self.store.definitions.len() as u32));
                    self.store.definitions.push(Definition {
                        name: name.name.clone(),
                        parameters: parameters.iter().map(|it| (it.name.name.clone(), it.sort.clone())).collect(),
                        body: PENDING,
                        local: false,
                        span: statement.span,
                    });
                }
                _ => {}
            }
        }
    }
}

/// The body of a definition until it is lowered.
const PENDING: NodeId = NodeId(u32::MAX);

fn sorted(names: &[Name]) -> Arc<[Name]> {
    let mut names = names.to_vec();
    names.sort();
    names.dedup();
    names.into()
}

pub(super) struct Lowering<'a> {
    model: &'a mut Model,
    /// Whether the spans of the term are places in the model's source.
    in_source: bool,
    /// The name that each variable has in the nodes.
    variables: Scope<Name>,
    /// The names that no binder may hide: those that a `rec` passes on unseen, and those given in their place.
    pinned: Scope<()>,
    recursions: Scope<DefinitionId>,
    /// The local variables in the expressions of the node that is being made.
    used: Vec<Name>,
    /// The first node with too many free variables. No node is made after it.
    overflow: Option<NodeId>,
}

impl<'a> Lowering<'a> {
    pub fn new(model: &'a mut Model, in_source: bool) -> Self {
        let (variables, pinned, recursions) = Default::default();
        Self { model, in_source, variables, pinned, recursions, used: Vec::new(), overflow: None }
    }

    /// What was lowered, unless it went past the limit.
    pub fn finish<T>(self, lowered: T) -> Result<T, Diagnostic> {
        let Some(node) = self.overflow else { return Ok(lowered) };
        Err(Diagnostic::error(self.model.span(node), "a part of this term uses more variables than the limit of 256")
            .hint("pass on their sum, or whatever else is needed of them, as one argument of a definition"))
    }

    fn definition(&mut self, name: &Name, body: &Term) {
        let id = self.model.store.named[name];
        for (name, _) in &self.model.definition(id).parameters {
            self.variables.bind(name, name.clone());
        }
        self.model.store.definitions[id.0 as usize].body = self.term(body);
    }

    pub fn term(&mut self, term: &Term) -> NodeId {
        let depths = (self.variables.depth(), self.pinned.depth(), self.recursions.depth());
        let id = match &term.kind {
            TermKind::Prefixed { prefixes, then } => self.prefixed(prefixes, then, term.span),
            TermKind::Sum { binder, body } | TermKind::Par { binder, body } => self.indexed(term, binder, body),
            TermKind::Rec { name, body } => self.recursion(name, body, term.span),
            _ => {
                let mut children = Vec::new();
                for child in term.children() {
                    children.push(self.term(child));
                }
                self.over(term, children)
            }
        };
        self.variables.leave(depths.0);
        self.pinned.leave(depths.1);
        self.recursions.leave(depths.2);
        id
    }

    /// The node of a term that binds nothing, given those of its subterms.
    #[inline(never)]
    fn over(&mut self, term: &Term, mut children: Vec<NodeId>) -> NodeId {
        let node = match &term.kind {
            TermKind::Nil(deadline) => Node::Nil(deadline.as_ref().map(|time| self.expr(time))),
            TermKind::Omega => Node::Omega,
            TermKind::Call { name, arguments } => match self.recursions.get(name) {
                Some(&definition) => self.recursive_call(definition),
                None => Node::Call {
                    definition: self.model.store.named[name],
                    arguments: arguments.iter().map(|argument| self.expr(argument)).collect(),
                },
            },
            TermKind::Choice(_) | TermKind::Parallel(_) if children.len() == 1 => return children[0],
            TermKind::Parallel(_) if children.is_empty() => Node::Nil(None),
            TermKind::Choice(_) | TermKind::Sequence(_) if children.is_empty() => self.unit_of_choice(),
            TermKind::Choice(_) => Node::Choice(children),
            TermKind::Parallel(_) => Node::Parallel(children),
            TermKind::Postfixed { operators, .. } => {
                return operators.iter().fold(children[0], |body, operator| self.postfix(body, operator, term.span));
            }
            TermKind::If { condition, .. } => {
                let otherwise = children.get(1).copied().unwrap_or_else(|| self.make(self.unit_of_choice(), term.span));
                Node::If { condition: self.expr(condition), then: children[0], otherwise }
            }
            TermKind::Timeout { .. } => Node::Timeout { now: children[0], otherwise: children[1] },
            TermKind::Atom { action, stamp } => Node::Atom {
                action: action.map_arguments(|argument| self.expr(argument)),
                stamp: stamp.as_ref().map(|time| self.expr(time)),
            },
            TermKind::Delta(stamp) => Node::Delta(stamp.as_ref().map(|time| self.expr(time))),
            TermKind::Sequence(factors) => {
                let last = children.remove(children.len() - 1);
                return children.into_iter().zip(factors).rfold(last, |then, (first, factor)| {
                    self.make(Node::Sequence { first, then }, factor.span.to(term.span))
                });
            }
            TermKind::Shift { time, .. } => Node::Shift { time: self.expr(time), body: children[0] },
            TermKind::Prefixed { .. } | TermKind::Sum { .. } | TermKind::Par { .. } | TermKind::Rec { .. } => {
                unreachable!("a term that binds is lowered within its scope")
            }
        };
        self.make(node, term.span)
    }

    fn unit_of_choice(&self) -> Node {
        match self.model.calculus() {
            Calculus::Tccs => Node::Nil(Some(Rational::ZERO.into())),
            calculus if calculus.is_ccs_family() => Node::Nil(None),
            _ => Node::Delta(None),
        }
    }

    fn postfix(&mut self, body: NodeId, operator: &Postfix, span: Span) -> NodeId {
        let node = match operator {
            Postfix::Restrict(Names::Listed(names)) => Node::Restrict { body, names: sorted(names) },
            Postfix::Restrict(Names::Set(set)) => Node::Restrict { body, names: self.model.store.sets[set].clone() },
            Postfix::Rename(renamings) => Node::Rename { body, renamings: renamings.as_slice().into() },
        };
        self.make(node, span)
    }

    #[inline(never)]
    fn prefixed(&mut self, prefixes: &[Prefix], then: &Term, span: Span) -> NodeId {
        let lowered: Vec<_> = prefixes.iter().map(|prefix| self.prefix(prefix)).collect();
        let then = self.term(then);
        lowered.into_iter().rfold(then, |then, (prefix, used)| {
            self.used = used;
            self.make(Node::Prefix { prefix, then }, span)
        })
    }

    /// The prefix and the variables that it uses. Its own variable is then in scope.
    #[inline(never)]
    fn prefix(&mut self, prefix: &Prefix) -> (Prefix, Vec<Name>) {
        let mut prefix = prefix.map_expressions(|expr| self.expr(expr));
        if let Prefix::Action { waited: Some(variable), .. } = &mut prefix {
            *variable = self.bind(variable);
        }
        (prefix, std::mem::take(&mut self.used))
    }

    #[inline(never)]
    fn indexed(&mut self, term: &Term, binder: &Binder, body: &Term) -> NodeId {
        let range = binder.range.map_expressions(|bound| self.expr(bound));
        let used = std::mem::take(&mut self.used);
        let binder = Box::new(Binder { variable: self.bind(&binder.variable), range });
        let body = self.term(body);
        self.used = used;
        let is_parallel = matches!(term.kind, TermKind::Par { .. });
        self.make(if is_parallel { Node::Par { binder, body } } else { Node::Sum { binder, body } }, term.span)
    }

    fn bind(&mut self, variable: &Name) -> Name {
        let mut name = variable.clone();
        if self.pinned.contains(variable) {
            name =
                self.model.fresh_variable(variable, |name| self.pinned.contains(name) || self.variables.contains(name));
            self.pinned.bind(&name, ());
        }
        self.variables.bind(variable, name.clone());
        name
    }

    /// `rec X . P` is a call of a local definition, whose parameters are the variables that `P` may use.
    #[inline(never)]
    fn recursion(&mut self, name: &Name, body: &Term, span: Span) -> NodeId {
        let definition = DefinitionId(self.model.store.definitions.len() as u32);
        let parameters = self.variables_in(body);
        parameters.iter().for_each(|parameter| self.pinned.bind(parameter, ()));
        let parameters = parameters.iter().map(|parameter| (parameter.clone(), None)).collect();
        let span = self.place(span);
        self.model.store.definitions.push(Definition {
            name: name.clone(),
            parameters,
            body: PENDING,
            local: true,
            span,
        });
        self.recursions.bind(name, definition);
        self.model.store.definitions[definition.0 as usize].body = self.term(body);
        let call = self.recursive_call(definition);
        self.make(call, span)
    }

    /// The variables now in scope that the term names, or passes to an enclosing `rec`.
    fn variables_in(&self, term: &Term) -> Arc<[Name]> {
        let mut found = Vec::new();
        for term in term.subterms().take_while(|_| self.variables.depth() > 0) {
            for expr in term.expressions() {
                expr.each_name(&mut |name, _| found.extend(self.variables.get(name).cloned()));
            }
            if let TermKind::Call { name, .. } = &term.kind
                && let Some(&outer) = self.recursions.get(name)
            {
                found.extend(self.model.definition(outer).parameters.iter().map(|(name, _)| name.clone()));
            }
        }
        sorted(&found)
    }

    fn recursive_call(&mut self, definition: DefinitionId) -> Node {
        self.used.extend(self.model.definition(definition).parameters.iter().map(|(name, _)| name.clone()));
        Node::Call { definition, arguments: self.used.iter().cloned().map(Expr::name).collect() }
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        let kind = match &expr.kind {
            ExprKind::Name(name) => ExprKind::Name(self.variables.get(name).map_or_else(
                || name.clone(),
                |local| {
                    self.used.push(local.clone());
                    local.clone()
                },
            )),
            _ => expr.map_operands(|operand| self.expr(operand)).kind,
        };
        Expr { kind, span: self.place(expr.span) }
    }

    fn place(&self, span: Span) -> Span {
        if self.in_source { span } else { Span::default() }
    }

    fn make(&mut self, node: Node, span: Span) -> NodeId {
        let (span, used) = (self.place(span), std::mem::take(&mut self.used));
        let id = self.overflow.unwrap_or_else(|| self.model.store.intern(node, used, span));
        self.overflow = Some(id).filter(|&id| self.model.free_variables(id).len() > limit::FREE_VARIABLES);
        id
    }
}
