//! `bench` and `experiments` end to end, on the real `hyp` binary.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};
use tempfile::TempDir;

const XTASK: &str = env!("CARGO_BIN_EXE_xtask");

/// A test of the whole workspace has built `hyp` already; a test of this package alone may not have.
static HYP: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = Path::new(XTASK).with_file_name(format!("hyp{EXE_SUFFIX}"));
    if !path.exists() {
        let profile = if cfg!(debug_assertions) { "--profile=dev" } else { "--release" };
        assert!(Command::new(env!("CARGO")).args(["build", "--package=hyp-cli", profile]).status().unwrap().success());
    }
    path
});

const MATRIX: &str = r#"
name = "<small>"
columns = [
    { methods = ["exact"], time_limit = 60 },
    { methods = ["grasp"], time_limit = 60, restarts = 5, runs = 2, rows_per_shape = 1 },
]
tables = [{ title = "Signed", family = "signed", shapes = [{ n = 8, m = 2, p = 3, seeds = [1, 2, 3] }] }]
"#;

/// The minimum of (1 + x0) / (8 + x0 + 2 x1 - 3 x2 - 4 x3) is 1/10.
const PROBLEM: &str = r#"{"format": "hyp/1", "sense": "min", "variables": 4, "ratios": [{
    "numerator": {"constant": 1, "coefficients": [[0, 1]]},
    "denominator": {"constant": 8, "coefficients": [1, 2, -3, -4]}}]}"#;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// What the command printed, as an error if it failed.
    fn xtask(&self, line: &str) -> Result<String, String> {
        let mut command = Command::new(XTASK);
        let output = command.current_dir(&self.0).args(line.split(' ')).arg("--binary").arg(&*HYP).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        if output.status.success() { Ok(text) } else { Err(text) }
    }

    fn experiment(&self, options: &str) -> Result<String, String> {
        self.xtask(&format!("experiments --matrix matrix.toml {options}"))
    }

    fn cells(&self, output: &str) -> Vec<Value> {
        let results: Value = serde_json::from_str(&self.read(&format!("{output}/results.json"))).unwrap();
        results["cells"].as_array().unwrap().clone()
    }
}

fn suite(value: f64) -> Folder {
    Folder::with(&[("one.json", PROBLEM), ("reference.csv", &format!("instance,value,proved\none,{value},yes\n"))])
}

#[test]
fn bench_compares_methods_and_saves_each_run() {
    let folder = suite(0.1);
    let text = folder.xtask("bench --suite . --method grasp,exact --to-reference --seeds 2 --csv runs.csv").unwrap();
    assert!(text.contains("Times as fast as grasp"), "{text}");
    assert_eq!(folder.read("runs.csv").matches(",0.1,0.0,true,").count(), 4, "{}", folder.read("runs.csv"));
}

#[test]
fn bench_fails_when_a_proof_and_the_reference_differ() {
    let fault = |value| suite(value).xtask("bench --suite . --method exact --csv runs.csv").unwrap_err();
    assert!(fault(0.09).contains("says 0.1 is optimal, but 0.09 is attained"));
    assert!(fault(0.11).contains("beats the proved optimum 0.11"));
}

#[test]
fn an_experiment_resumes_where_it_stopped() {
    let folder = Folder::with(&[("matrix.toml", MATRIX)]);
    assert!(folder.experiment("--output out --shard 1/2").unwrap().contains("Cells that have not run: 1."));
    let before = folder.cells("out");

    assert!(folder.experiment("--output out").unwrap().contains("Keeping 4 saved cells, with 1 left"));

    let after = folder.cells("out");
    assert!(after.len() == 5 && before.iter().all(|cell| after.contains(cell)));
    assert_eq!(folder.read("out/results.csv").lines().count(), 6);
    assert!(folder.read("out/report.html").contains("&lt;small&gt;"));
    assert!(folder.experiment("--output out --fresh").unwrap().contains("Running 5 cells"));
}

#[test]
fn shards_merge_into_the_whole() {
    let folder = Folder::with(&[("matrix.toml", MATRIX)]);
    folder.experiment("--output first --shard 1/2").unwrap();
    folder.experiment("--output second --shard 2/2").unwrap();

    let text = folder.experiment("--output all --merge first second").unwrap();

    assert!(text.contains("3 of 3 problems are proved") && !text.contains("have not run"), "{text}");
    assert_eq!(folder.cells("all").len(), 5);
}

#[test]
fn an_experiment_fails_when_a_proof_is_refuted() {
    let folder = Folder::with(&[("matrix.toml", MATRIX)]);
    folder.experiment("--output out").unwrap();
    let name = "out/cells/signed-8-2-3-1_exact_t2_l60_s0.json";
    let mut cell: Value = serde_json::from_str(&folder.read(name)).unwrap();
    cell["result"]["objective"] = json!(-1e6);
    fs::write(folder.path(name), cell.to_string()).unwrap();

    assert!(folder.experiment("--output out").unwrap_err().contains("exact says -1000000 is optimal"));
    assert!(folder.read("out/report.html").contains("The experiment failed"));
}

/// The tables' values are of today's draws, so this fails if a change to a generator or to `rand` alters them.
#[test]
fn each_generated_family_has_its_reference_value() {
    let folder = Folder::with(&[]);
    let quick = "signed-20-10-10-535 positive-40-2-10-5653 prices-20-5- chain-50- slots-30- knapsack-100- town-100-1000-20-1- 3x3x4x5";
    let filters: String = quick.split(' ').chain(["online"]).map(|name| format!(" --filter {name}")).collect();
    let mut command = Command::new(XTASK);
    let written = command.args(format!("suites{filters} --output").split(' ')).arg(folder.path("")).output().unwrap();
    assert!(written.status.success(), "{written:?}");

    folder.xtask("bench --suite . --gap 1e-7 --time-limit 3600 --csv runs.csv").unwrap();

    assert_eq!(folder.read("runs.csv").matches(",optimal,").count(), 9, "{}", folder.read("runs.csv"));
}

#[test]
fn the_papers_rows_are_shown_and_held_to_their_printed_figures() {
    let matrix = r#"
name = "Two printed rows and another"
columns = [{ methods = ["exact"], time_limit = 60 }, { methods = ["grasp"], time_limit = 60, restarts = 400 }]
tables = [{ title = "Table 1", family = "paper", options = ["--table=1"], shapes = [{ n = 25, m = 2, p = 10, seeds = [565, 754, 1] }] }]
"#;
    let folder = Folder::with(&[("matrix.toml", matrix)]);
    let text = folder.experiment("--output out").unwrap();
    assert!(text.contains("2 of 2 printed optima are proved"), "{text}");
    for output in [text, folder.read("out/report.html"), folder.read("out/results.csv")] {
        assert!(["-536.2", "536.21", "0.78", "1.24"].iter().all(|figure| output.contains(figure)), "{output}");
    }

    // Another problem under a printed row's name stands for a generator that has gone wrong.
    let problem = |seed| folder.path(&format!("out/problems/paper-signed-25-2-10-{seed}.json"));
    fs::copy(problem(754), problem(565)).unwrap();
    let text = folder.experiment("--output out --fresh").unwrap_err();
    assert!(text.contains("exact proves -620.369") && text.contains("the printed optimum is -536.21"), "{text}");
}

/// The file holds the cells that the default matrix of commit 68312fa saved for one row of each table, by their file names.
#[test]
fn stored_cells_of_the_former_default_matrix_are_reported_whole() {
    let saved = include_str!("../../testdata/compatibility/68312fa/experiment-cells.json");
    let (saved, folder): (serde_json::Map<String, Value>, _) =
        (serde_json::from_str(saved).unwrap(), Folder::with(&[]));
    fs::create_dir_all(folder.path("old/cells")).unwrap();
    saved.iter().for_each(|(name, cell)| fs::write(folder.path("old/cells").join(name), cell.to_string()).unwrap());
    let has_all = |output| saved.values().all(|cell| folder.cells(output).contains(cell));

    let text = folder.xtask("experiments --output old --merge").unwrap();
    assert!(saved.len() == 16 && has_all("old") && text.contains("Look-alikes of Table 2"), "{text}");

    // A run of today's matrix in the same folder adds to them. Its second row has no run that needs HiGHS.
    let text = folder.xtask("experiments --output old --shard 2/65 --fresh").unwrap();
    assert!(has_all("old") && folder.cells("old").len() == 19 && text.contains("416.88"), "{text}");
}
