//! How far each customer is from each site, and what that distance is.

use hyp_core::internal::figures::rounded;
use hyp_io::Error;
use hyp_models::{Decay, Distances};
use hyp_report::number::significant;
use hyp_table::{Located, Unit, locate};

use super::{Places, Pull};
use crate::error::refused;

pub(crate) struct Ground {
    /// To the sites of all the tables in turn.
    pub distances: Distances,
    /// Completes "d is".
    pub measure: String,
    /// In the plural.
    pub unit: Option<&'static str>,
    /// The customers' layer comes first. Travel times may go without.
    pub map: Option<Located>,
    /// The map's unit, if it is on the Earth.
    pub map_unit: Option<Unit>,
}

impl Ground {
    /// Straight lines on the ground.
    pub fn of(customers: &Places, sites: &[&Places], pull: &Pull) -> Result<Self, Error> {
        let map = locate(&Vec::from_iter([customers].iter().chain(sites).map(|own| &own.table)), pull.coordinates)?;
        if map.unit.is_none() && pull.distance_unit.is_some() {
            return Err(refused(
                "distance_unit",
                "the coordinates have no reference system, so distances are in their own unit",
            ));
        }
        let map_unit = pull.distance_unit.or(map.unit);
        let measure = map_unit.map_or("the distance in the coordinates' unit".to_owned(), |unit| {
            format!("the distance in {}", unit.as_str())
        });
        let distances = between(&map.layers[0], &map.layers[1..].concat(), map_unit);
        Ok(Self { distances, measure, unit: map_unit.map(Unit::as_str), map: Some(map), map_unit })
    }

    /// How customers are taken to choose. It decides much of the answer, so the result states it.
    pub fn assumptions(&self, decays: &[Decay], size_exponent: f64, reach: [Option<f64>; 2]) -> String {
        let list =
            |value: &dyn Fn(f64) -> String| Vec::from_iter(decays.iter().map(|own| value(own.beta()))).join(", ");
        let betas = list(&|beta| rounded(beta, 4).to_string());
        let (beta, values) =
            if decays.len() == 1 { (betas.as_str(), String::new()) } else { ("β", format!(" for β = {betas}")) };
        let (formula, halving) = match decays[0] {
            Decay::Power(_) => (
                format!("1 / d^{beta}"),
                format!("whenever d grows {} times", list(&|beta| significant((1.0 / beta).exp2(), 3))),
            ),
            _ => (
                format!("exp(-{beta} d)"),
                format!(
                    "every {} {}",
                    list(&|beta| significant(2f64.ln() / beta, 3)),
                    self.unit.unwrap_or("of those units")
                ),
            ),
        };
        let mut text = format!("A site's pull falls as {formula}{values}, where d is {}", self.measure);
        text.extend(reach[0].filter(|&own| own > 0.0).map(|own| format!(", at least {own}")));
        text.extend(decays.iter().all(|own| own.beta() > 1e-300).then(|| format!(". It halves {halving}")));
        text.extend(reach[1].map(|own| format!(". It ends beyond {own}")));
        text.extend(
            (size_exponent != 1.0).then(|| format!(". It grows as attractiveness^{}", rounded(size_exponent, 4))),
        );
        text + "."
    }
}

pub(super) fn between(from: &[[f64; 2]], to: &[[f64; 2]], unit: Option<Unit>) -> Distances {
    unit.map_or_else(|| Distances::on_plane(from, to), |unit| Distances::on_earth(from, to, unit.metres()))
}
