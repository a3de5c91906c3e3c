//! Runs the command in a scratch folder.
#![allow(dead_code, reason = "each test file uses its own part")]

use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

pub struct Scratch(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds `a.csv`.
    pub fn with(content: impl AsRef<[u8]>) -> Self {
        Self::new().and("a.csv", content)
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn and_fixture(self, name: &str) -> Self {
        self.and(name, std::fs::read(fixture(name)).unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_farflung"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The result of a call, which `verify` must accept.
    pub fn solve(&self, arguments: &str) -> Value {
        let run = self.run(&format!("{arguments} --json -o result.json"));
        let result: Value =
            serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{arguments}: {}", run.err));
        assert_eq!(run.status, i32::from(result["status"] == "infeasible"));
        assert_eq!(run.out, self.read("result.json"));
        let check = self.run("verify result.json");
        assert_eq!(check.status, 0, "{arguments}: {}", check.err);
        result
    }

    pub fn value(&self, arguments: &str) -> f64 {
        self.solve(arguments)["value"].as_f64().unwrap()
    }

    /// The call must exit with 2 and a message that holds each of `words`.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        let run = self.run(arguments);
        assert_eq!(run.status, 2, "{arguments}: {}{}", run.out, run.err);
        assert!(words.iter().all(|word| run.err.contains(word)), "{arguments}: {}", run.err);
    }
}
