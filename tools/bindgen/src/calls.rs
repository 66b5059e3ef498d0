//! Which function of a module calls which. `scripts/wasm-split.js` cuts the module with this.

use std::collections::BTreeSet;

use wasmparser::{BinaryReaderError, Operator, Parser, Payload, TypeRef};

/// For each body, the bodies that it calls directly. Imported functions have none, and are not counted.
pub fn calls(module: &[u8]) -> Result<Vec<Vec<u32>>, BinaryReaderError> {
    let (mut imported, mut calls) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => {
                let mut callees = BTreeSet::new();
                for operator in body.get_operators_reader()? {
                    if let Operator::Call { function_index } = operator? {
                        callees.extend(function_index.checked_sub(imported));
                    }
                }
                calls.push(callees.into_iter().collect());
            }
            _ => {}
        }
    }
    Ok(calls)
}
