//! How well a fit of sales forecasts periods that it has not seen.

use hyp_core::ProblemError;

use super::likelihood::{Choices, FOLDS, Likelihood, NOTHING};
use super::offers::Basket;
use super::quality::Errors;

/// Keeps a fit without some periods finite, at the weight of a thousandth of one sale.
const FOLD_RIDGE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Forecasts {
    /// Each product's units from the offer and the visitors, or else the store's mean traffic. In the baseline, a product sells at
    /// its usual rate whatever else is on offer.
    pub substitution: Errors,
    /// The division of the units among the products, in every fifth period from the first. The baseline knows no prices or
    /// promotions.
    pub effects: Errors,
}

/// A group's weights, against 1 for buying nothing, and its customers: as counted, or its units over the share that buys.
pub(super) fn customers(choices: &Choices, parameters: &[f64], group: usize, weights: &mut Vec<f64>) -> f64 {
    let rows = choices.groups[group].clone();
    choices.apply(parameters, rows.clone(), weights);
    weights.iter_mut().for_each(|own| *own = own.exp());
    let counted: f64 = choices.counts[rows.clone()].iter().sum();
    if choices.options[rows.end - 1] == NOTHING {
        weights.pop();
        return counted;
    }
    counted * (1.0 + 1.0 / weights.iter().sum::<f64>())
}

impl Forecasts {
    /// Holds out each fold in turn. `scaled` gives fitted parameters the market share.
    pub fn add(
        &mut self,
        basket: &Basket,
        likelihood: &Likelihood<'_>,
        start: &[f64],
        scaled: impl Fn(Vec<f64>) -> Vec<f64>,
    ) -> Result<(), ProblemError> {
        let choices = &basket.choices;
        for fold in (0..FOLDS).filter(|&fold| {
            let held = (0..choices.groups.len()).filter(|&group| choices.is_held_out(group, fold)).count();
            (1..choices.groups.len()).contains(&held)
        }) {
            let trained = |start: &[f64]| {
                Likelihood { fold: Some(fold), ridge: FOLD_RIDGE, ..*likelihood }.maximise(start.to_vec())
            };
            let parameters = scaled(trained(start)?.parameters);
            let plain = (fold == 0 && !choices.features.is_empty())
                .then(|| trained(&start[..choices.option_count]))
                .transpose()?;
            self.add_fold(basket, fold, &parameters, plain.map(|own| own.parameters).as_deref());
        }
        Ok(())
    }

    fn add_fold(
        &mut self,
        Basket { choices, stores, .. }: &Basket,
        fold: usize,
        parameters: &[f64],
        plain: Option<&[f64]>,
    ) {
        let (held, kept): (Vec<_>, Vec<_>) =
            (0..choices.groups.len()).partition(|&group| choices.is_held_out(group, fold));
        let (mut weights, mut others) = (Vec::new(), Vec::new());
        let mut usual = vec![[0.0; 2]; stores.iter().max().map_or(0, |&last| last as usize + 1)];
        for &group in &kept {
            let [sum, count] = &mut usual[stores[group] as usize];
            (*sum, *count) = (*sum + customers(choices, parameters, group, &mut weights), *count + 1.0);
        }
        let traffic = |group: usize, weights: &mut Vec<f64>| {
            let ([sum, count], counted) =
                (usual[stores[group] as usize], customers(choices, parameters, group, weights));
            if weights.len() < choices.groups[group].len() { counted } else { sum / count }
        };
        // With no substitution, units are in proportion to the traffic and to the product's own weight in that period.
        let (mut units, mut exposures) = (vec![0.0; choices.option_count], vec![0.0; choices.option_count]);
        for &group in &kept {
            let (traffic, rows) = (traffic(group, &mut weights), choices.groups[group].clone());
            for (row, weight) in rows.zip(&weights) {
                units[choices.options[row] as usize] += choices.counts[row];
                exposures[choices.options[row] as usize] += traffic * weight;
            }
        }
        for &group in &held {
            let (traffic, rows) = (traffic(group, &mut weights), choices.groups[group].clone());
            plain.into_iter().for_each(|plain| _ = customers(choices, plain, group, &mut others));
            let [total, other_total] = [&weights, &others].map(|own| own.iter().sum::<f64>());
            let sold: f64 = choices.counts[rows.clone()][..weights.len()].iter().sum();
            for (index, (row, weight)) in rows.zip(&weights).enumerate() {
                let (product, count) = (choices.options[row] as usize, choices.counts[row]);
                // Neither model knows a product or a store that only the held-out periods have.
                if exposures[product] > 0.0 && traffic.is_finite() {
                    self.substitution.add(
                        count,
                        traffic * weight / (1.0 + total),
                        traffic * weight * units[product] / exposures[product],
                    );
                    others
                        .get(index)
                        .into_iter()
                        .for_each(|own| self.effects.add(count, sold * weight / total, sold * own / other_total));
                }
            }
        }
    }
}
