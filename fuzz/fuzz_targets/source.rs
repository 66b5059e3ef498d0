//! Any bytes make a model. Its diagnostics lie in the text, and its terms print to text that reads back.
#![no_main]

use tempi::formats::{encoding, kind};
use tempi::model::Model;
use tempi::syntax::print::{self, Notation};
use tempi::syntax::{StatementKind, parse_term};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = encoding::decode(bytes);
    kind::kind(&source);
    let mut model = Model::new(&source);
    let dialect = model.dialect();
    for diagnostic in model.diagnostics() {
        let spans = diagnostic.related.iter().map(|(span, _)| span).chain([&diagnostic.span]);
        spans.for_each(|span| assert!(source.get(span.range()).is_some(), "{diagnostic:?}"));
    }
    for statement in model.statements() {
        if let StatementKind::Process { body, .. } = &statement.kind {
            let text = print::term(body, dialect);
            print::text(&**body, dialect, Notation::Latex);
            // Printing may add a bracket or spell out a decimal, and so cross a limit.
            let error = parse_term(&text, dialect).err().filter(|error| !error.message.contains("limit"));
            assert!(error.is_none(), "{text}: {error:?}");
        }
    }
    let closed: Vec<_> =
        model.definitions().filter(|(_, it)| it.parameters.is_empty()).map(|(_, it)| it.body).collect();
    for body in closed {
        let term = model.term(body, &[]);
        // A folded constant may show a fault that a condition hid, so an error is allowed here, but no panic.
        _ = model.add_tree(&term);
    }
});
