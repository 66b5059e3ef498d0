//! A sequential specification as definitions of the BPA family, operator for operator.

use merc_syntax::{
    DataExpr, DataExprBinaryOp, DataExprUnaryOp, ProcExprBinaryOp, ProcessExpr, SortExpression,
    UntypedProcessSpecification,
};
use tempi::syntax::Calculus;

/// The initial process is called `Exported`.
pub fn as_definitions(specification: &UntypedProcessSpecification, calculus: Calculus) -> String {
    let mut text = format!("Exported = {};\n", process(specification.init.as_ref().unwrap(), calculus));
    for equation in &specification.process_declarations {
        let parameters: Vec<_> = equation.params.iter().map(|parameter| parameter.identifier.clone()).collect();
        text += &format!(
            "Exported{} = {};\n",
            applied(&equation.identifier, &parameters),
            process(&equation.body, calculus)
        );
    }
    text
}

pub fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

fn process(term: &ProcessExpr, calculus: Calculus) -> String {
    let part = |term: &ProcessExpr| process(term, calculus);
    match term {
        ProcessExpr::Action(name, arguments) => {
            let prefix = if name.starts_with(char::is_uppercase) { "Exported" } else { "" };
            format!("{prefix}{}", applied(name, &arguments.iter().map(data).collect::<Vec<_>>()))
        }
        ProcessExpr::Tau => "tau".into(),
        ProcessExpr::Delta if calculus == Calculus::Pcrl => "delta".into(),
        ProcessExpr::Delta => "delta(inf)".into(),
        ProcessExpr::At { expr, operand } => {
            let action = if matches!(**expr, ProcessExpr::Delta) { "delta".into() } else { part(expr) };
            match (calculus, data(operand)) {
                (Calculus::Bpa, time) => format!("{action}({time})"),
                // Every time of mCRL2 up to 1 would come out as no time at all, which would hide a fault.
                (_, time) => format!("({action}@({time} - 1) + (early <| 0 < {time} and {time} < 1 |> delta))"),
            }
        }
        ProcessExpr::Binary { op: ProcExprBinaryOp::Choice, lhs, rhs } => format!("({} + {})", part(lhs), part(rhs)),
        ProcessExpr::Binary { op: ProcExprBinaryOp::Sequence, lhs, rhs } => format!("({} . {})", part(lhs), part(rhs)),
        ProcessExpr::Condition { condition, then, else_ } => {
            format!("({} <| {} |> {})", part(then), data(condition), part(else_.as_ref().unwrap()))
        }
        ProcessExpr::Sum { variables, operand } => {
            let sort = match &variables[0].sort {
                SortExpression::Simple(sort) => format!("{sort:?}"),
                sort => sort.to_string(),
            };
            format!("(sum {}: {sort} . {})", variables[0].identifier, part(operand))
        }
        other => panic!("{other:?} is not sequential"),
    }
}

/// As an expression of Tempi.
pub fn data(expr: &DataExpr) -> String {
    match expr {
        DataExpr::Id(text) | DataExpr::Number(text) => text.clone(),
        DataExpr::Bool(truth) => truth.to_string(),
        DataExpr::Unary { op: DataExprUnaryOp::Minus, expr } => format!("(-{})", data(expr)),
        DataExpr::Unary { op: DataExprUnaryOp::Negation, expr } => format!("(not {})", data(expr)),
        DataExpr::Application { function, arguments } => {
            let arguments: Vec<_> = arguments.iter().map(data).collect();
            match data(function).as_str() {
                "remainder" => format!("({})", arguments.join(" % ")),
                "Int2Pos" => arguments.concat(),
                "abs" => format!("max({0}, -{0})", arguments[0]),
                function => applied(function, &arguments),
            }
        }
        DataExpr::Binary { op, lhs, rhs } => {
            let symbol = match op {
                DataExprBinaryOp::Conj => "and",
                DataExprBinaryOp::Disj => "or",
                DataExprBinaryOp::Equal => "==",
                DataExprBinaryOp::NotEqual => "!=",
                DataExprBinaryOp::LessThan => "<",
                DataExprBinaryOp::LessEqual => "<=",
                DataExprBinaryOp::GreaterThan => ">",
                DataExprBinaryOp::GreaterEqual => ">=",
                DataExprBinaryOp::Add => "+",
                DataExprBinaryOp::Subtract => "-",
                DataExprBinaryOp::Multiply => "*",
                DataExprBinaryOp::Div => "/",
                DataExprBinaryOp::Mod => "%",
                other => panic!("no export has {other:?}"),
            };
            format!("({} {symbol} {})", data(lhs), data(rhs))
        }
        other => panic!("no export has {other:?}"),
    }
}
