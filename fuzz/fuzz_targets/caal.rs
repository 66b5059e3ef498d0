//! Any bytes are a CAAL project whose source makes a model, or get an error that lies in the text.
#![no_main]

use tempi::formats::{caal, encoding};
use tempi::model::Model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let json = encoding::decode(bytes);
    match caal::to_source(&json) {
        Ok(source) => drop(Model::new(&source)),
        Err(error) => assert!(json.get(error.span.range()).is_some(), "{error:?}"),
    }
});
