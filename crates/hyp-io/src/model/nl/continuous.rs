//! Writes each continuous variable in terms of the 0-1 ones.
//!
//! A constraint `A + B t ⋚ c` with one such variable left says `t ⋚ (c − A)/B`. An equation defines `t`. Otherwise the objective
//! must push `t` one way, and it is then the tightest of the limits on that side.

use std::collections::BTreeSet;

use super::evaluation::{Evaluation, Value};
use super::file::{Expression, Node};
use super::names::Names;
use crate::Error;
use crate::model::algebra::{Cases, Sum};
use crate::model::linear::{Linear, Scale};

const UNDEFINED: &str = "is continuous, and nothing defines it. Make it binary or a bounded integer, or give it an equation such as \
    t * D == N in which it is the only continuous variable";

/// A constraint in which a variable's factor may be zero. If it can then hold, it does not define the variable.
pub(super) struct Doubt {
    pub row: usize,
    pub variable: usize,
    pub value: Value,
}

pub(super) struct Definitions<'a, 'b> {
    evaluation: &'a mut Evaluation<'b>,
    names: &'a Names,
    /// Each constraint's limits, less those that a definition has used.
    pub limits: Vec<(f64, f64)>,
    /// The constraints that have no continuous variable.
    pub plain: Vec<usize>,
    pub doubts: Vec<Doubt>,
}

impl<'a, 'b> Definitions<'a, 'b> {
    /// `objective` is to be maximised if `sign` is 1.
    pub fn find(
        evaluation: &'a mut Evaluation<'b>,
        names: &'a Names,
        objective: &Expression,
        sign: f64,
    ) -> Result<Self, Error> {
        let file = evaluation.file;
        let mut own = Self { evaluation, names, limits: file.limits.clone(), plain: Vec::new(), doubts: Vec::new() };
        let (mut unknowns, mut rows_of) = (Vec::new(), vec![Vec::new(); file.bounds.len()]);
        let is_known = own.evaluation.variables.iter().all(Option::is_some);
        for (row, expression) in file.rows.iter().enumerate().filter(|_| !is_known) {
            let (variables, _) =
                own.evaluation.unknowns(expression).map_err(|cause| Error::new(cause).at(names.row(row)))?;
            variables.iter().for_each(|&variable| rows_of[variable].push(row));
            own.plain.extend(variables.is_empty().then_some(row));
            unknowns.push(variables);
        }

        let mut waiting: Vec<usize> = (0..unknowns.len()).rev().collect();
        while let Some(row) = waiting.pop() {
            let (least, most) = own.limits[row];
            if let Some(&variable) = unknowns[row].first().filter(|_| least == most && unknowns[row].len() == 1) {
                own.evaluation.variables[variable] = Some(own.solved(row, variable, least)?.0);
                own.limits[row] = (f64::NEG_INFINITY, f64::INFINITY);
                for &other in &rows_of[variable] {
                    unknowns[other].remove(&variable);
                }
                waiting.extend(&rows_of[variable]);
            }
        }

        let tree = Expression { nodes: objective.nodes.clone(), linear: Vec::new() };
        let (in_tree, _) = own.evaluation.unknowns(&tree).map_err(|cause| Error::new(cause).at("the objective"))?;
        let mut pushes = vec![0.0; file.bounds.len()];
        for &(node, coefficient) in &objective.linear {
            let Node::Variable(variable) = node else { return Err(Error::new("a named expression has a gradient")) };
            pushes[variable] += sign * coefficient;
        }
        for variable in 0..file.bounds.len() {
            if own.evaluation.variables[variable].is_none() {
                let push = if in_tree.contains(&variable) { f64::NAN } else { pushes[variable] };
                own.evaluation.variables[variable] = Some(own.pushed(variable, push, &rows_of[variable], &unknowns)?);
            }
        }
        Ok(own)
    }

    /// Where the row meets the `limit`, and the sign of the variable's factor if that has only one.
    fn solved(&mut self, row: usize, variable: usize, limit: f64) -> Result<(Sum, Option<f64>), Error> {
        let fault = |cause: String| Error::new(cause).at(self.names.row(row));
        let value = self.evaluation.value(&self.evaluation.file.rows[row]).map_err(fault)?;
        let slope = value.slope.clone().unwrap_or_default().tidied();
        let (constant, terms) = (slope.linear.constant.value(), || slope.linear.terms.iter().map(|term| term.1));
        let sign = [1.0, -1.0].into_iter().filter(|_| slope.ratios.is_empty() && slope.cases.is_none()).find_map(
            |sign: f64| {
                let fall: f64 = terms().map(|term| (-sign * term).max(0.0)).sum();
                let clearance = sign * constant - fall * (1.0 + 1e-9);
                (clearance >= 0.0).then_some((sign, clearance > 0.0))
            },
        );

        let mut rest = Sum::constant(limit);
        let solution = rest
            .add_sum(value.base.clone(), Scale::new(-1.0))
            .and_then(|()| rest.over(slope, &mut self.evaluation.monomials));
        self.doubts.extend(sign.is_none_or(|(_, is_clear)| !is_clear).then_some(Doubt { row, variable, value }));
        Ok((solution.map_err(|cause| fault(cause.into()))?.tidied(), sign.map(|own| own.0)))
    }

    /// A variable that the objective rewards by `push` for each unit.
    fn pushed(
        &mut self,
        variable: usize,
        push: f64,
        rows: &[usize],
        unknowns: &[BTreeSet<usize>],
    ) -> Result<Sum, Error> {
        let ((lower, upper), names) = (self.evaluation.file.bounds[variable], self.names);
        let undefined = |row: Option<usize>| {
            let error = Error::new(format_args!("the {} {UNDEFINED}", names.variable(variable)));
            error.at(row.map_or("the objective".into(), |row| names.row(row)))
        };
        if push == 0.0 && rows.is_empty() {
            return Ok(Sum::constant(0f64.max(lower).min(upper)));
        }
        if push.is_nan() || push == 0.0 {
            return Err(undefined(rows.first().copied()));
        }

        let (sign, mut ends) = (push.signum(), Vec::new());
        for &row in rows {
            let (least, most) = self.limits[row];
            (unknowns[row].len() == 1).then_some(()).ok_or_else(|| undefined(Some(row)))?;
            for (side, limit) in [(-1.0, least), (1.0, most)].into_iter().filter(|(_, limit)| limit.is_finite()) {
                let (end, factor) = self.solved(row, variable, limit)?;
                if factor.ok_or_else(|| undefined(Some(row)))? * side == sign {
                    ends.push((Some(names.of_row(row)), end));
                    *(if side > 0.0 { &mut self.limits[row].1 } else { &mut self.limits[row].0 }) =
                        side * f64::INFINITY;
                }
            }
        }
        let bound = if sign > 0.0 { upper } else { lower };
        if bound.is_finite() && !ends.iter().any(|(_, end)| never_passes(end, sign, bound)) {
            ends.push((Some(format!("the bound on {}", names.of_variable(variable))), Sum::constant(bound)));
        }
        match ends.len() {
            0 => Err(Error::new("nothing limits it, so the objective has no optimum").at(names.variable(variable))),
            1 => Ok(ends.remove(0).1),
            _ => Ok(Sum { cases: Some(Cases { is_least: sign > 0.0, scenarios: ends }), ..Sum::default() }),
        }
    }
}

/// Whether it is plain that `sign · sum ≤ sign · bound`, for a polynomial or one ratio over a denominator with no negative term.
fn never_passes(sum: &Sum, sign: f64, bound: f64) -> bool {
    let (mut excess, below) = match &sum.ratios[..] {
        _ if sum.cases.is_some() => return false,
        [] => (sum.linear.clone(), Linear::new(1.0, Vec::new())),
        [ratio] if sum.linear.is_zero() => {
            let mut above = Linear::default();
            above.add(ratio.numerator().into(), Scale::new(ratio.weight()));
            (above, ratio.denominator().into())
        }
        _ => return false,
    };
    let is_unsigned = below.constant.value() >= 0.0 && below.terms.iter().all(|term| term.1 >= 0.0);
    excess.add(below, Scale::new(-bound));
    let Linear { constant, terms } = excess.merged();
    is_unsigned && sign * constant.value() + terms.iter().map(|term| (sign * term.1).max(0.0)).sum::<f64>() <= 0.0
}
