//! A problem as model text.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{Result, Write};

use hyp_core::limits::MAX_MAGNITUDE;
use hyp_core::{DenominatorRule, Literal, Problem, Ratio, RatioConstraint, Sense};

use super::token::spelled;

const TERMS_PER_LINE: usize = 10;

/// Writes model text that reads back as the same problem, with every coefficient bit for bit. Only a ratio constraint whose
/// denominators are all constants reads back otherwise, as a linear constraint. Products are numbered anew,
/// and those with the same factors are added up.
pub fn write_model(out: &mut dyn Write, problem: &Problem) -> Result<()> {
    let names = problem.variable_names().map(|names| names.iter().map(|name| spelled(name)).collect());
    let mut writer = Writer { out, problem, names };
    writer.declarations()?;
    writer.objective()?;
    writer.constraints()
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    problem: &'a Problem,
    names: Option<Vec<Cow<'a, str>>>,
}

impl Writer<'_> {
    fn declarations(&mut self) -> Result<()> {
        if let Some(name) = self.problem.name() {
            writeln!(self.out, "name {}", spelled(name))?;
        }
        match &self.names {
            None => writeln!(self.out, "variables {}", self.problem.variables())?,
            Some(names) => {
                let lines: Vec<_> = names.chunks(TERMS_PER_LINE).map(|line| line.join(" ")).collect();
                writeln!(self.out, "variables {}", lines.join("\n  "))?;
            }
        }
        if self.problem.denominator_rule() == DenominatorRule::Nonzero {
            writeln!(self.out, "denominators nonzero")?;
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<()> {
        write!(self.out, "{}", if self.problem.sense() == Sense::Minimize { "minimize" } else { "maximize" })?;
        if let Ok(ratios) = self.problem.ratios() {
            self.sum(ratios, "\n  ")?;
            return writeln!(self.out);
        }
        write!(self.out, " {}(", if self.problem.sense() == Sense::Minimize { "max" } else { "min" })?;
        for (index, scenario) in self.problem.scenarios().iter().enumerate() {
            write!(self.out, "{}\n  ", if index > 0 { "," } else { "" })?;
            self.label(scenario.name())?;
            self.enclosed(scenario.ratios())?;
        }
        writeln!(self.out, "\n)")
    }

    fn sum(&mut self, ratios: &[Ratio], line_break: &str) -> Result<()> {
        if ratios.is_empty() {
            write!(self.out, " 0")?;
        }
        for (index, ratio) in ratios.iter().enumerate() {
            write!(self.out, "{line_break}{}", sign(ratio.weight(), index == 0))?;
            self.ratio(ratio)?;
        }
        Ok(())
    }

    /// The parentheses keep the first ratio's name from passing for the whole sum's.
    fn enclosed(&mut self, ratios: &[Ratio]) -> Result<()> {
        write!(self.out, "(")?;
        self.sum(ratios, "\n    ")?;
        write!(self.out, ")")
    }

    fn ratio(&mut self, ratio: &Ratio) -> Result<()> {
        self.label(ratio.name())?;
        self.multiplier(ratio.weight())?;
        for (opening, affine) in [("(", ratio.numerator()), (") / (", ratio.denominator())] {
            write!(self.out, "{opening}")?;
            self.linear(affine.constant(), affine.terms())?;
        }
        write!(self.out, ")")
    }

    fn constraints(&mut self) -> Result<()> {
        let (problem, count) = (self.problem, self.problem.variables());
        let (min, max) = problem.cardinality().into_inner();
        let (min, max) = ((min > 0).then_some(min as f64), (max < count).then_some(max as f64));
        let rows = problem.constraints().iter().filter(|row| row.min().or(row.max()).is_some());
        if min.or(max).is_some() || rows.clone().next().is_some() || !problem.ratio_constraints().is_empty() {
            writeln!(self.out, "subject to")?;
        }
        if min.or(max).is_some() {
            let terms = (0..count).map(|variable| (variable, 1.0));
            self.constraint(None, (min, max), |own| own.linear(0.0, terms))?;
        }
        for row in rows {
            self.constraint(row.name(), (row.min(), row.max()), |own| own.linear(0.0, row.coefficients().terms()))?;
        }
        problem.ratio_constraints().iter().try_for_each(|constraint| self.ratio_constraint(constraint))
    }

    fn ratio_constraint(&mut self, constraint: &RatioConstraint) -> Result<()> {
        // With no limit, it still puts its denominators under the rule.
        let min = constraint.min().or(constraint.max().is_none().then_some(-MAX_MAGNITUDE));
        let constants =
            || constraint.ratios().iter().map(Ratio::denominator).filter(|own| own.terms().next().is_none());
        let is_lost = constants().count() == constraint.ratios().len()
            && constants().any(|own| !self.problem.denominator_rule().admits(own.constant()));
        self.constraint(constraint.name(), (min, constraint.max()), |own| {
            own.enclosed(constraint.ratios())?;
            // As a linear constraint, it would no longer break the rule.
            if is_lost { write!(own.out, " + 0 / (0)") } else { Ok(()) }
        })
    }

    fn constraint(
        &mut self,
        name: Option<&str>,
        (min, max): (Option<f64>, Option<f64>),
        sum: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        write!(self.out, "  ")?;
        self.label(name)?;
        if let Some((min, _)) = min.zip(max).filter(|(min, max)| min < max) {
            // The parentheses let the sum run over several lines, which it otherwise may not after `<=`.
            write!(self.out, "{} <= (", Number(min))?;
            sum(self)?;
            write!(self.out, ")")?;
        } else {
            sum(self)?;
        }
        match (min, max) {
            (Some(min), Some(max)) if min == max => writeln!(self.out, " = {}", Number(max)),
            (_, Some(max)) => writeln!(self.out, " <= {}", Number(max)),
            (min, None) => writeln!(self.out, " >= {}", Number(min.unwrap_or_default())),
        }
    }

    fn linear(&mut self, constant: f64, terms: impl Iterator<Item = (usize, f64)>) -> Result<()> {
        let mut terms = terms.peekable();
        let has_constant = constant != 0.0 || terms.peek().is_none();
        if has_constant {
            write!(self.out, "{}", Number(constant))?;
        }
        for (position, (column, value)) in (usize::from(has_constant)..).zip(terms) {
            if position > 0 {
                write!(self.out, "{}", if position % TERMS_PER_LINE == 0 { "\n      " } else { " " })?;
            }
            write!(self.out, "{}", sign(value, position == 0))?;
            self.multiplier(value)?;
            self.column(column)?;
        }
        Ok(())
    }

    fn column(&mut self, column: usize) -> Result<()> {
        let (problem, alone) = (self.problem, [Literal::from(column)]);
        let factors = column.checked_sub(problem.variables()).map_or(&alone[..], |own| problem.products().factors(own));
        if factors.is_empty() {
            write!(self.out, "(1)")?;
        }
        for (index, factor) in factors.iter().enumerate() {
            let (opening, closing) = if factor.value() { ("", "") } else { ("(1 - ", ")") };
            write!(self.out, "{}{opening}", if index > 0 { " * " } else { "" })?;
            match &self.names {
                Some(names) => write!(self.out, "{}{closing}", names[factor.variable()])?,
                None => write!(self.out, "x{}{closing}", factor.variable())?,
            }
        }
        Ok(())
    }

    fn label(&mut self, name: Option<&str>) -> Result<()> {
        name.map_or(Ok(()), |name| write!(self.out, "{}: ", spelled(name)))
    }

    fn multiplier(&mut self, value: f64) -> Result<()> {
        if value.abs() == 1.0 { Ok(()) } else { write!(self.out, "{} ", Number(value.abs())) }
    }
}

fn sign(value: f64, first: bool) -> &'static str {
    match (value < 0.0, first) {
        (true, true) => "-",
        (true, false) => "- ",
        (false, true) => "",
        (false, false) => "+ ",
    }
}

/// The shortest digits that read back as the same float.
struct Number(f64);

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_moderate = self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs());
        if is_moderate { write!(out, "{}", self.0) } else { write!(out, "{:e}", self.0) }
    }
}
