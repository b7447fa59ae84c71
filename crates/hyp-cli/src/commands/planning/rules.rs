//! The options that limit by column and by name.

use hyp_io::planning::{Bound, Rule, parse_share};

type Assignment = (String, f64);

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct RuleOptions {
    /// The most that a numeric column may total, such as space=40
    #[arg(long, value_name = "COLUMN=AMOUNT", value_parser = total)]
    max: Vec<Assignment>,

    /// The least that a numeric column may total
    #[arg(long, value_name = "COLUMN=AMOUNT", value_parser = total)]
    min: Vec<Assignment>,

    /// The most to choose for each value of a column (brand=3), or for one value (brand:Acme=1)
    #[arg(long, value_name = "COLUMN=N", value_parser = count)]
    max_per: Vec<Assignment>,

    /// The fewest to choose for each value of a column, or for one value
    #[arg(long, value_name = "COLUMN=N", value_parser = count)]
    min_per: Vec<Assignment>,

    /// The least share of customers who buy or are captured, such as 0.55 or 55%
    #[arg(long, value_name = "SHARE", value_parser = parse_share)]
    min_share: Option<f64>,

    /// The same for each value of a column of the segments or customers (district=30%), or for one (district:North=30%)
    #[arg(long, value_name = "COLUMN=SHARE", value_parser = share)]
    min_share_per: Vec<Assignment>,

    /// Force these in; separate names with commas, or repeat the option
    #[arg(long, value_name = "NAMES")]
    keep: Vec<String>,

    /// Force these out
    #[arg(long, value_name = "NAMES")]
    drop: Vec<String>,
}

impl RuleOptions {
    /// The command's `own` rules that were given, then these.
    pub fn rules(&self, own: impl IntoIterator<Item = Option<Rule>>) -> Vec<Rule> {
        let mut rules: Vec<_> = own.into_iter().flatten().collect();
        let mut add = |given: &[Assignment], rule: fn(String, Bound) -> Rule, bound: fn(f64) -> Bound| {
            rules.extend(given.iter().map(|(column, value)| rule(column.clone(), bound(*value))));
        };
        add(&self.max, Rule::Total, Bound::AtMost);
        add(&self.min, Rule::Total, Bound::AtLeast);
        add(&self.max_per, Rule::PerValue, Bound::AtMost);
        add(&self.min_per, Rule::PerValue, Bound::AtLeast);
        rules.extend(self.min_share.map(Rule::Share));
        rules.extend(self.min_share_per.iter().map(|(column, share)| Rule::SharePer(column.clone(), *share)));
        rules.extend(self.keep.iter().cloned().map(Rule::Keep).chain(self.drop.iter().cloned().map(Rule::Drop)));
        rules
    }
}

/// Parses a number that may not be negative.
pub fn amount(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value: &f64| value.is_finite() && value >= 0.0);
    value.ok_or("expected a number, 0 or more, written like 1234.5")
}

/// Parses `COLUMN=AMOUNT`.
pub fn total(text: &str) -> Result<Assignment, &'static str> {
    let value = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    assignment(text, value).ok_or("expected a column and a number, as in space=12.5")
}

fn share(text: &str) -> Result<Assignment, &'static str> {
    assignment(text, |text| parse_share(text).ok())
        .ok_or("expected a column and a share from 0 to 1, as in district=30%")
}

fn count(text: &str) -> Result<Assignment, &'static str> {
    let value = |text: &str| text.parse::<u32>().ok().map(f64::from);
    assignment(text, value).ok_or("expected a column and a whole number, as in brand=3")
}

fn assignment(text: &str, parse: fn(&str) -> Option<f64>) -> Option<Assignment> {
    let (column, value) = text.rsplit_once('=')?;
    Some((column.trim().to_owned(), parse(value.trim())?))
}
