//! Runs the `console` blocks of the README and the manual, each page in a folder of its own.
//!
//! A `tempi` block whose first line is `// NAME.tpa` makes that file, and so does `$ cat NAME` with the text below it.
//! In the output of any other command, a line `...` stands for any lines.

use std::fs;
use std::path::Path;

use crate::shell::{Shell, checkout};

#[test]
fn every_command_in_the_manual_prints_what_is_shown() {
    let docs = fs::read_dir(checkout().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([checkout().join("README.md")]).filter(|path| path.extension().is_some_and(|it| it == "md"));
    let (mut commands, mut faults) = (0, Vec::new());
    for page in pages {
        commands += run_page(&page, &mut faults);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(commands > 0);
}

fn run_page(page: &Path, faults: &mut Vec<String>) -> usize {
    let shell = Shell::with(&[]);
    shell.run(&format!("cp -R '{}' .", checkout().join("examples").display()));
    let mut commands = 0;
    let text = fs::read_to_string(page).unwrap();
    for (language, body) in text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        let name = body.lines().next().and_then(|line| line.strip_prefix("// ")).filter(|name| name.ends_with(".tpa"));
        match (language, name) {
            ("tempi", Some(name)) => shell.write(name, format!("{body}\n")),
            ("console", _) => {
                for exchange in format!("\n{body}").split("\n$ ").skip(1) {
                    faults.extend(run_exchange(&shell, exchange).map(|fault| format!("{}: {fault}", page.display())));
                    commands += 1;
                }
            }
            _ => {}
        }
    }
    commands
}

/// What is wrong with a command and the output shown for it, if anything.
fn run_exchange(shell: &Shell, exchange: &str) -> Option<String> {
    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
    if let Some(name) = command.strip_prefix("cat ").filter(|name| !name.contains(' ') && !shell.path(name).exists()) {
        shell.write(name, format!("{shown}\n"));
        return None;
    }
    let printed = shell.run(&format!("exec 2>&1; {command}")).out;
    let fits = fits(&lines(shown), &lines(&printed));
    (!fits).then(|| format!("$ {command}\n{printed}--- but the page shows ---\n{shown}\n"))
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [line, rest @ ..] if line.trim() == "..." => (0..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}
