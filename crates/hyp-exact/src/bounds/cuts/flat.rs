//! A ratio over a positive constant, which is its own cut.

use super::relaxation::{Layout, Plane, Relaxation, Target};
use crate::domain::Residual;
use crate::model::Model;
use crate::probe::Probe;

#[derive(Clone)]
pub(super) struct Flat {
    term: usize,
    residual: Residual,
}

impl Flat {
    pub fn recognise(model: &Model, term: usize) -> Option<Self> {
        let own = model.term(term);
        let fits = own.denominator > 0.0 && own.entries.iter().all(|entry| entry.denominator == 0.0);
        fits.then(|| Self { term, residual: Residual::default() })
    }
}

impl Relaxation for Flat {
    fn prepare(&mut self, probe: &Probe<'_>, _: &Layout) -> bool {
        self.residual.load(probe.model.term(self.term), probe.domain);
        true
    }

    fn add_cut(&mut self, _: &Target, plane: &mut Plane) {
        let (numerator, divisor) = (self.residual.numerator, self.residual.denominator.value());
        for entry in &self.residual.entries {
            plane.add_gain(entry.variable, entry.numerator / divisor, entry.numerator.abs() / divisor);
        }
        plane.add_constant(numerator.value() / divisor, numerator.size / divisor);
    }

    fn fork(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}
