//! `tempi-bindgen MODULE.wasm FOLDER CALLS.json`: the one step of `wasm-bindgen-cli` that Tempi needs, at a locked
//! version, and the call graph of the module that it writes.

mod calls;

use std::error::Error;
use std::fs;
use std::path::Path;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder, graph] = arguments.as_slice() else {
        return Err("usage: tempi-bindgen MODULE.wasm FOLDER CALLS.json".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).omit_default_module_path(false).reset_state_function(true);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(folder)?;
    let calls = calls::calls(&fs::read(Path::new(folder).join("tempi_bg.wasm"))?)?;
    Ok(fs::write(graph, format!("{calls:?}"))?)
}
