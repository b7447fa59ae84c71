use std::fs;

use serde_json::Value;

use crate::{Run, hyp, run, start};

#[test]
fn a_result_and_a_report_are_saved_and_the_result_can_be_continued() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["result.json", "report.html"].map(|name| folder.path().join(name));
    let [result, report] = paths.each_ref().map(|path| path.to_str().unwrap());
    let out = run(&["solve", "bakery.json", "--sweep", "--output", result, "--report", report], "").exits(0).out;
    assert!(out.contains("size") && out.contains("cheesecake"), "{out}");
    let page = fs::read_to_string(report).unwrap();
    assert!(page.contains("cheesecake") && page.contains("<svg"));
    run(&["solve", "bakery.json", "--start", result, "--output", result], "").exits(0);
    run(&["check", "bakery.json", result], "").exits(0);
    assert!(serde_json::from_slice::<Value>(&fs::read(result).unwrap()).unwrap().get("sweep").is_none());
}

#[test]
fn a_report_lists_the_runners_up_and_says_when_the_denominator_rule_can_exclude() {
    let page = run(&["solve", "-", "--top", "3", "--report", "-"], "max (7 a + 1) / (4 + 4 a - 4 b)").exits(0).out;
    assert!(page.contains("0.25") && page.contains("denominator rule"), "{page}");
}

#[test]
fn an_unwritable_path_is_found_before_the_problem_is_read() {
    for option in ["--output", "--report"] {
        run(&["solve", "-", option, "missing/file"], "not a problem").complains(1, "folder does not exist");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for arguments in [&["solve", "-", "--json"][..], &["solve", "-"], &["check", "-"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Run::of(start(hyp(arguments).stdout(writer), "max x")).exits(0).err, "");
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn standard_output_by_name_gets_the_result_once() {
        assert_eq!(
            run(&["solve", "-", "--json", "--output", "/dev/stdout"], "max x").exits(0).json()["objective"],
            1.0
        );
    }

    #[test]
    fn a_result_outlasts_a_full_disk() {
        let full = run(&["solve", "-", "--output", "/dev/full"], "max x").complains(1, "No space left");
        assert_eq!(full.json()["objective"], 1.0);
        let device = fs::File::options().write(true).open("/dev/full").unwrap();
        Run::of(start(hyp(&["solve", "-"]).stdout(device), "max x")).complains(1, "\"objective\": 1.0");
    }

    #[test]
    fn a_write_that_is_cut_short_leaves_the_old_file_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.json");
        fs::write(&path, "old").unwrap();
        let mut shell = Command::new("sh");
        shell
            .args(["-c", "ulimit -f 1; exec \"$0\" solve - --top 16 --output \"$1\"", env!("CARGO_BIN_EXE_hyp")])
            .arg(&path);
        shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let run = Run::of(start(&mut shell, "max a + b + c + d")).complains(1, "cannot write");
        assert_eq!(run.json()["objective"], 4.0);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
