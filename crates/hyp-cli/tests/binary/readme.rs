//! The README's commands, run as it gives them.

use super::{Run, hyp, start};

const README: &str = include_str!("../../../../README.md");

fn blocks(language: &str) -> impl Iterator<Item = &str> {
    README.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn every_command_runs_and_the_first_prints_what_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let script = blocks("sh").collect::<String>().replace("\\\n", " ").replace("testdata/", "");
    let script = script.replace("sites.html", &folder.path().join("sites.html").display().to_string());
    let commands = script.lines().filter_map(|line| line.strip_prefix("hyp "));
    let runs = commands.map(|line| Run::of(start(&mut hyp(&line.split_whitespace().collect::<Vec<_>>()), "")));
    let printed: Vec<String> = runs.map(|run| run.exits(0).out).collect();
    assert_eq!(printed.len(), 3);

    let untimed =
        |text: &str| text.lines().map(|line| line.split(" in ").next().unwrap().to_owned()).collect::<Vec<_>>();
    assert_eq!(untimed(&printed[0]), untimed(blocks("text").next().unwrap()));
}
