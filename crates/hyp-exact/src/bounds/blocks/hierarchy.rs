//! The leading block and the others, and the majorant that their bounds give.

use std::sync::Arc;

use hyp_core::Problem;

use super::leaders::Leaders;
use super::member::Member;
use crate::bounder::Bounder;
use crate::linear::Majorant;
use crate::model::Model;
use crate::outcome::Subsolver;
use crate::rounding::{Sum, precision};

/// Values are in the problem's own unit, and larger is better.
pub(super) struct Hierarchy {
    pub leaders: Leaders,
    pub members: Vec<Member>,
    /// What the ratios over a constant are worth with nothing selected, rounded up.
    pub constant: f64,
    pub subsolve: Subsolver,
}

impl Hierarchy {
    pub fn new(problem: &Problem, model: &Model, subsolve: Subsolver) -> Option<Self> {
        let (blocks, rows) = (model.structure.blocks.as_ref()?, &model.structure.rows);
        let (constant, gains) = linear_part(problem)?;
        let (leading, following) = blocks.parts(problem, rows);
        let members = blocks.following.iter().zip(following);
        let mut members: Vec<_> =
            members.map(|(block, part)| Member::new(problem, block, Arc::clone(part), &gains)).collect();
        let (variables, has_copy) = (&blocks.leading.variables, !blocks.leading.ratios.is_empty());
        let own_gains = variables.iter().map(|&variable| if has_copy { 0.0 } else { gains[variable] }).collect();
        let leaders = Leaders::new(variables, leading, own_gains);
        if has_copy {
            let mut copy = Member::new(problem, &blocks.leading, Arc::clone(leading), &gains);
            (copy.leaders, copy.is_copy) = (Arc::new((0..variables.len()).map(Some).collect()), true);
            members.push(copy);
        }
        Some(Self { leaders, members, constant, subsolve })
    }

    /// The majorant for the links' leaders and prices, given a bound on each block under them.
    pub fn majorant(
        &self,
        bounder: &Bounder<'_>,
        links: impl Iterator<Item = (usize, f64)>,
        bounds: impl Iterator<Item = f64>,
    ) -> Majorant {
        let mut constant = Sum::of(self.constant);
        bounds.for_each(|bound| constant.add(bound));
        let mut earnings: Vec<Sum> = self.leaders.gains.iter().map(|&gain| Sum::of(gain)).collect();
        links.for_each(|(leader, price)| earnings[leader].add(price));
        let (unit, mut gains, mut size) = (bounder.model.unit.abs(), vec![0.0; bounder.polytope.variables], 0.0);
        for (&variable, earning) in self.leaders.variables.iter().zip(earnings) {
            match bounder.domain.value(variable) {
                None => gains[bounder.domain.place(variable)] = unit * earning.value(),
                Some(true) => constant.add(earning.value()),
                Some(false) => {}
            }
            size += earning.size;
        }
        // The unit is a power of two, so scaling by it can only underflow.
        let error = precision(0) * (constant.size + size) * unit + f64::MIN_POSITIVE;
        Majorant { constant: unit * constant.value(), gains, error }
    }
}

/// The constant and the gains of the ratios over a constant, rounded up. `None` if they are out of range.
fn linear_part(problem: &Problem) -> Option<(f64, Vec<f64>)> {
    let (mut constant, mut gains) = (Sum::default(), vec![Sum::default(); problem.variables()]);
    for ratio in problem
        .ratios()
        .ok()?
        .iter()
        .filter(|ratio| ratio.denominator().terms().next().is_none() && ratio.weight() != 0.0)
    {
        let factor = Some(problem.sense().sign() * ratio.weight() / ratio.denominator().constant())
            .filter(|factor| factor.is_normal())?;
        let terms = ratio.numerator().terms().map(|(variable, value)| (Some(variable), value));
        for (variable, value) in terms.chain([(None, ratio.numerator().constant())]).filter(|term| term.1 != 0.0) {
            variable
                .map_or(&mut constant, |variable| &mut gains[variable])
                .add(Some(factor * value).filter(|gain| gain.is_normal())?);
        }
    }
    let raised = |sum: &Sum| sum.value() + precision(0) * sum.size;
    Some((raised(&constant), gains.iter().map(raised).collect()))
}
