//! `min(SUM, SUM, ...)` and `max(...)`, in an objective.

use hyp_core::{Objective, Sense};

use super::algebra::{Scale, Sum};

/// The least or the greatest of some sums.
pub(super) struct Cases {
    /// Whether it is the least.
    pub is_least: bool,
    pub scenarios: Vec<(Option<String>, Sum)>,
}

impl Cases {
    pub fn scaled(self, scale: Scale) -> Result<Self, &'static str> {
        let scaled = |(name, own): (Option<String>, Sum)| {
            let mut sum = Sum::default();
            sum.add_sum(own, scale).map(|()| (name, sum))
        };
        let scenarios = self.scenarios.into_iter().map(scaled).collect::<Result<_, _>>()?;
        Ok(Self { is_least: self.is_least != scale.is_negative(), scenarios })
    }

    pub fn check(&self, sense: Sense) -> Result<(), &'static str> {
        let is_worst = self.is_least == (sense == Sense::Maximize);
        is_worst.then_some(()).ok_or(
            "this is the best case, so solve each scenario by itself; a worst case is `maximize min(...)` or `minimize max(...)`",
        )
    }

    /// The terms outside the parentheses join every scenario.
    pub fn into_objective(self, outside: &Sum, variables: usize) -> Objective {
        Objective::worst_of(self.scenarios.into_iter().map(|(name, mut sum)| {
            sum.linear.add(outside.linear.clone(), Scale::new(1.0));
            sum.ratios.extend(outside.ratios.iter().cloned());
            name.into_iter().fold(sum.into_ratios(variables), hyp_core::RatioSum::with_name)
        }))
    }
}
