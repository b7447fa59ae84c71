//! Names that every LP and MPS reader accepts. The index makes them distinct, whatever the user's names are.

use crate::Model;
use crate::model::{Role, Source};

const LONGEST_SUFFIX: usize = 40;

pub(super) fn columns(model: &Model) -> Vec<String> {
    let given = model.problem.variable_names();
    let name = |(index, role)| match role {
        Role::Choice => format!("x{index}{}", suffix(given.map(|names: &[String]| String::as_str(&names[index])))),
        Role::Factor { ratio } => format!("y{ratio}"),
        Role::Product { ratio, variable } => format!("z{ratio}_{variable}"),
        Role::Sign { ratio } => format!("s{ratio}"),
        Role::Carry => format!("k{index}"),
        Role::Worst => "worst".to_owned(),
        Role::One => "one".to_owned(),
    };
    model.columns.iter().map(|column| column.role).enumerate().map(name).collect()
}

pub(super) fn row(model: &Model, index: usize, source: Source) -> String {
    match source {
        Source::Selection => format!("r{index}_cardinality"),
        Source::Constraint(k) => format!("r{index}_constraint{k}{}", suffix(model.problem.constraints()[k].name())),
        Source::RatioConstraint(k) => {
            format!("r{index}_limit{k}{}", suffix(model.problem.ratio_constraints()[k].name()))
        }
        Source::Scenario(k) => format!("r{index}_scenario{k}{}", suffix(model.problem.scenarios()[k].name())),
        Source::Ratio(ratio) => format!("r{index}_ratio{ratio}"),
    }
}

pub(super) fn problem(model: &Model) -> String {
    format!("hyp{}", suffix(model.problem.name()))
}

fn suffix(name: Option<&str>) -> String {
    let plain = |character: char| if character.is_ascii_alphanumeric() { character } else { '_' };
    name.map_or_else(String::new, |name| {
        ['_'].into_iter().chain(name.chars().take(LONGEST_SUFFIX).map(plain)).collect()
    })
}
