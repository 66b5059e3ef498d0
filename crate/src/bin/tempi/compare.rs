//! `tempi compare`: one comparison, of two terms or of two transition systems.

use std::path::Path;

use tempi::api::{By, Options, Report, Runner};

use crate::arguments::Compare;
use crate::check::finish_json;
use crate::status::Status;
use crate::terminal::{Watch, print};
use crate::{input, problems, verdicts, workers};

pub fn run(arguments: &Compare, options: &Options) -> Status {
    let Compare { file, left, right, .. } = arguments;
    let by = By { by: arguments.by.clone(), below: arguments.below };
    let paths = [file.as_path(), Path::new(left)];
    let mut documents = Vec::new();
    let files = if right.is_some() { 1 } else { 2 };
    workers::in_order(files, |index| input::open(paths[index]), |document| documents.push(document));

    let watch = Watch::new(documents[0].name());
    let compared = Runner::new(options, &watch).map(|runner| match right {
        Some(right) => documents[0].compare(left, right, &by, &runner),
        None => documents[0].compare_with(&documents[1], &by, &runner),
    });
    drop(watch);
    let report = compared.unwrap_or_else(Report::from);
    if arguments.json {
        return finish_json(&report);
    }
    problems::show(&report, &documents[0]);
    report.results.iter().for_each(|outcome| print(verdicts::describe("", outcome)));
    (&report).into()
}
