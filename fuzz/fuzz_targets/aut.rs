//! Any bytes are refused, or are a transition system that is written and read again at the same size.
#![no_main]

use tempi::formats::{aut, encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (head, rest) = bytes.split_at(bytes.len().min(encoding::HEAD_BYTES));
    let Ok(graph) = aut::read(&mut encoding::stream(head, rest)) else { return };
    let mut written = Vec::new();
    aut::write(&graph, &mut written).unwrap();
    let reread = aut::read(&mut written.as_slice()).unwrap();
    let size = |lts: &tempi::lts::Lts| (lts.state_count(), lts.edge_count());
    assert_eq!(size(&reread.lts), size(&graph.lts));
});
