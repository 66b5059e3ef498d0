//! Standard output and standard error, shared between results and the lines that show progress.

use std::cell::OnceCell;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::LazyLock;
use std::time::Instant;

use indicatif::{HumanCount, MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use tempi::api::{Clock, Progress};

/// Draws on standard error, and only if that is a terminal.
static PROGRESS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// What a shell reports for a program that a closed pipe has ended.
const CLOSED_PIPE: i32 = 141;

/// Writes a result to standard output, byte for byte. If nobody reads it any more, the run ends quietly.
pub fn write(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    end_on_error(PROGRESS.suspend(|| content(&mut out).and_then(|()| out.flush())));
}

pub fn print_json(value: &impl Serialize) {
    write(|out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    });
}

/// Prints a line whose colours show only on a terminal.
pub fn print(line: impl Display) {
    end_on_error(PROGRESS.suspend(|| writeln!(anstream::stdout(), "{line}")));
}

/// The same on standard error. A message that cannot be shown is no reason to lose the results.
pub fn complain(line: impl Display) {
    PROGRESS.suspend(|| writeln!(anstream::stderr(), "{line}")).ok();
}

fn end_on_error(written: io::Result<()>) {
    match written {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(CLOSED_PIPE),
        Err(error) => {
            complain(format_args!("error: cannot write the output: {error}"));
            std::process::exit(2)
        }
    }
}

/// A clock that shows the progress of a question once it has taken a second.
pub struct Watch {
    label: String,
    start: Instant,
    line: OnceCell<ProgressBar>,
}

impl Watch {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), start: Instant::now(), line: OnceCell::new() }
    }
}

impl Clock for Watch {
    fn seconds(&self) -> f64 {
        self.start.seconds()
    }

    fn should_stop(&self, Progress { states, seconds }: Progress) -> bool {
        if seconds >= 1.0 {
            let line = self.line.get_or_init(|| {
                let style = ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is well formed");
                PROGRESS.add(ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear))
            });
            let (count, rate) = (HumanCount(states as u64), HumanCount((states as f64 / seconds) as u64));
            line.set_message(format!("{count} states, {rate} a second, {seconds:.1} s  {}", self.label));
            line.tick();
        }
        false
    }
}
