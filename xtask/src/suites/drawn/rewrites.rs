//! Easy problems, each written in other ways that keep its optimum.

use anyhow::{Result, bail};
use hyp_core::{Affine, Constraint, DenominatorRule, Problem, ProblemBuilder, Ratio, Sense};
use hyp_models::generate::Uniform;

use super::{Draws, town};
use crate::suites::forms::count;

const VARIABLES: usize = 50;

/// The variables that are turned or copied.
const FEW: usize = 7;

fn original(base: &str) -> Result<Problem> {
    let uniform = |ratios, select| Uniform::positive(VARIABLES, ratios, select).generate(1);
    Ok(match base {
        "sites" => town(VARIABLES, 150, 0.3, Draws::for_instance(base)).at_most(10).build()?,
        "least" => uniform(10, 15)?,
        "most" => uniform(5, 10)?.to_builder().sense(Sense::Maximize).build()?,
        "single" => uniform(1, 20)?,
        _ => bail!("no base has such a name"),
    })
}

/// The base's count is always a row, so that the rewrites can change it.
pub fn rewritten(base: &str, rewrite: &str, mut draws: Draws) -> Result<ProblemBuilder> {
    let problem = original(base)?;
    let (fewest, most) = problem.cardinality().into_inner();
    let limited =
        |row: Constraint, shift: usize| row.at_least(fewest as f64 - shift as f64).at_most((most - shift) as f64);
    let written = |extra: usize, above: &dyn Fn(&Affine) -> Affine, below: &dyn Fn(&Affine) -> Affine| {
        let ratio =
            |own: &Ratio| Ratio::new(above(own.numerator()), below(own.denominator())).with_weight(own.weight());
        anyhow::Ok(Problem::builder(problem.sense(), VARIABLES + extra).ratios(problem.ratios()?.iter().map(ratio)))
    };
    let same = |form: &Affine| Affine::sparse(form.constant(), form.terms());
    let counted = |extra: usize| anyhow::Ok(written(extra, &same, &same)?.constraint(limited(count(0..VARIABLES), 0)));
    let ties = |many: usize, sign: f64| {
        (0..many).map(move |own| Constraint::sparse([(own, 1.0), (VARIABLES + own, sign)]).exactly(sign.max(0.0)))
    };
    Ok(match rewrite {
        "plain" => counted(0)?,
        "turned" => {
            let row = turned(&Affine::dense(0.0, [1.0; VARIABLES]));
            written(0, &turned, &turned)?.constraint(limited(Constraint::sparse(row.terms()), FEW))
        }
        "idle" => counted(0)?.constraints(draws.list(60, |draws| {
            let first = draws.index(VARIABLES - 6);
            Constraint::sparse((first..first + 6).map(|own| (own, draws.uniform(1.0, 5.0)))).at_most(30.0)
        })),
        "copies" => {
            let copied = |form: &Affine| {
                Affine::sparse(
                    form.constant(),
                    form.terms().map(|(own, value)| (own + if own < FEW { VARIABLES } else { 0 }, value)),
                )
            };
            written(FEW, &copied, &same)?.constraint(limited(count(0..VARIABLES), 0)).constraints(ties(FEW, -1.0))
        }
        "opposites" => counted(VARIABLES)?.constraints(ties(VARIABLES, 1.0)),
        "penalty" => {
            let soft = Constraint::sparse((0..VARIABLES).map(|own| (own, 1.0)).chain([(VARIABLES, -1.0)]));
            let cost = Ratio::linear(Affine::sparse(0.0, [(VARIABLES, -1e9 * problem.sense().sign())]));
            written(1, &same, &same)?.constraint(limited(soft, 0)).ratio(cost)
        }
        "stray" => {
            let signed =
                Ratio::new(Affine::from_constant(1e-12), Affine::sparse(1.5, [(1, -2.0), (4, -1.0), (9, 1.0)]));
            counted(0)?.ratio(signed).denominator_rule(DenominatorRule::Nonzero)
        }
        _ => bail!("no rewrite has such a name"),
    })
}

/// With `1 − x` for the first few variables.
fn turned(form: &Affine) -> Affine {
    let constant = form.terms().take_while(|term| term.0 < FEW).fold(form.constant(), |sum, term| sum + term.1);
    Affine::sparse(constant, form.terms().map(|(own, value)| (own, if own < FEW { -value } else { value })))
}
