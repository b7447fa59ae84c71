//! The example of docs/relaxations.md, which the tests compile but the solver does not use.
//!
//! For a constant numerator `−c ≤ 0`, a positive `D` and any `s`, `c(sD − 1)²/D ≥ 0`, so `−c/D ≤ cs²D − 2cs`.

use super::relaxation::{Groups, Plane, Relaxation, Target};
use crate::bounder::Bounder;
use crate::domain::Residual;
use crate::model::Model;

#[derive(Clone)]
pub(super) struct Reciprocal {
    term: usize,
    residual: Residual,
}

impl Reciprocal {
    pub fn recognise(model: &Model, term: usize) -> Option<Self> {
        let own = &model.terms[term];
        let fits = own.is_positive && own.numerator <= 0.0 && own.entries.iter().all(|entry| entry.numerator == 0.0);
        fits.then(|| Self { term, residual: Residual::default() })
    }
}

impl Relaxation for Reciprocal {
    fn prepare(&mut self, bounder: &Bounder<'_>, _: &Groups) -> bool {
        self.residual.load(&bounder.model.terms[self.term], bounder.domain);
        true
    }

    fn add_cut(&mut self, target: &Target, plane: &mut Plane) {
        let Residual { numerator, denominator, entries } = &self.residual;
        let load: f64 = entries.iter().map(|entry| entry.denominator * target.point[entry.variable]).sum();
        let (c, s) = (-numerator.value(), 1.0 / (denominator.value() + load).max(1e-9));
        let slope = c * s * s;
        for entry in entries {
            plane.add_gain(entry.variable, slope * entry.denominator, slope * entry.denominator.abs());
        }
        // The smallest normal float covers all underflow.
        let constant = slope * denominator.value() - 2.0 * c * s + f64::MIN_POSITIVE;
        plane.add_constant(constant, slope * denominator.size + 2.0 * c * s);
    }

    fn fork(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}

#[test]
fn the_guide_shows_this_code() {
    let guide = include_str!("../../../../../docs/relaxations.md");
    let shown = guide.split("```").nth(1).and_then(|block| block.strip_prefix("rust"));
    assert!(shown.is_some_and(|code| include_str!("reciprocal.rs").contains(code)));
}
