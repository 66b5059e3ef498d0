//! A folder of files in which the command is run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const TEMPI: &str = env!("CARGO_BIN_EXE_tempi");

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Shell(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let shell = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| shell.write(name, text));
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Runs a line of `sh`, with `tempi` on the path.
    pub fn run(&self, line: &str) -> Ran {
        let path = format!("{}:{}", Path::new(TEMPI).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).stdin(Stdio::null());
        let output = command.env("PATH", path).env("NO_COLOR", "1").output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn verdicts(&self) -> Vec<String> {
        let report = self.json();
        report["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|result| result["verdict"].as_str().unwrap().to_owned())
            .collect()
    }

    /// The states and the transitions in the header of an `.aut` file.
    pub fn size(&self) -> (usize, usize) {
        let header = self.out.lines().next().unwrap_or_else(|| panic!("{self:?}"));
        let numbers: Vec<usize> = header.split(['(', ',', ')']).filter_map(|word| word.trim().parse().ok()).collect();
        (numbers[2], numbers[1])
    }
}
