//! Each `tempi` block in the README and the manual is a whole file whose assertions all hold.

use std::path::{Path, PathBuf};
use std::time::Instant;

use tempi::api::{Document, Options, Runner, Verdict};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = [root.to_owned(), root.join("docs")];
    let files = folders.iter().flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// Each block with the line of its fence. A fence may be indented, as in a list.
fn blocks(page: &str) -> Vec<(usize, String)> {
    let (mut lines, mut blocks) = (page.lines().zip(1..), Vec::new());
    while let Some((_, number)) = lines.find(|(line, _)| line.trim() == "```tempi") {
        let body = lines.by_ref().take_while(|(line, _)| line.trim() != "```");
        blocks.push((number, body.flat_map(|(line, _)| [line, "\n"]).collect()));
    }
    blocks
}

#[test]
fn every_example_in_the_manual_holds() {
    let clock = Instant::now();
    let runner = Runner::new(&Options::default(), &clock).unwrap();
    let (mut decided, mut faults) = (0, Vec::new());
    for page in pages() {
        for (line, source) in blocks(&std::fs::read_to_string(&page).unwrap()) {
            let report = Document::new(source).check(&runner);
            let place = format!("{}:{line}", page.display());
            faults.extend(report.errors.iter().map(|error| format!("{place}: {}", error.message)));
            let unproved = report.results.iter().filter(|result| result.verdict != Verdict::Holds);
            faults.extend(unproved.map(|result| format!("{place}: {:?}: {}", result.verdict, result.assertion)));
            decided += report.results.len();
        }
    }
    assert!(decided > 0 && faults.is_empty(), "{faults:#?}");
}
