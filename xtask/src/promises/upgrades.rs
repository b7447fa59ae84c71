//! The changelog's upgrade steps, as edits to the released manual.

use std::fs;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::workspace;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Upgrades {
    #[serde(default)]
    steps: Vec<Step>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Step {
    /// Words from the step's line in the changelog.
    changelog: String,
    replace: Vec<[String; 2]>,
}

impl Upgrades {
    pub fn load() -> Result<Self> {
        let read = |name| fs::read_to_string(workspace::root().join(name));
        Self::parse(&read("xtask/upgrades.toml")?, &read("CHANGELOG.md")?).context("xtask/upgrades.toml")
    }

    /// An edit that users are not told about would hide a break.
    fn parse(text: &str, changelog: &str) -> Result<Self> {
        let upgrades: Self = toml::from_str(text)?;
        let section =
            changelog.split("\n#").find(|section| section.trim_start_matches(['#', ' ']).starts_with("Upgrade steps"));
        let told = single_spaced(section.unwrap_or_default());
        for Step { changelog, .. } in &upgrades.steps {
            ensure!(
                !changelog.is_empty() && told.contains(changelog),
                "the changelog has no upgrade step that says {changelog:?}"
            );
        }
        Ok(upgrades)
    }

    /// Makes every edit in every text.
    pub fn apply(&self, texts: &mut [String]) -> Result<()> {
        for [old, new] in self.steps.iter().flat_map(|step| &step.replace) {
            ensure!(
                texts.iter().any(|text| text.contains(old)),
                "xtask/upgrades.toml: the released manual has no {old:?}"
            );
            texts.iter_mut().for_each(|text| *text = text.replace(old, new));
        }
        Ok(())
    }
}

fn single_spaced(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_step_of_the_checkout_is_in_its_changelog() {
        Upgrades::load().unwrap();
    }

    #[test]
    fn a_step_must_be_told_and_must_find_its_text() {
        let step = r#"steps = [{ changelog = "pass --rate", replace = [["hyp run", "hyp run --rate 1"]] }]"#;
        assert!(Upgrades::parse(step, "\n### Upgrade steps\n\n### Changes\n\n- You may pass --rate.").is_err());
        let upgrades = Upgrades::parse(step, "\n### Upgrade steps\n\n- Always pass\n  --rate.").unwrap();
        let mut texts = ["hyp run a".to_owned(), "hyp walk".to_owned()];
        upgrades.apply(&mut texts).unwrap();
        assert_eq!(texts, ["hyp run --rate 1 a", "hyp walk"]);
        assert!(upgrades.apply(&mut texts[1..]).is_err());
    }
}
