//! Linear functions of a node's free variables, and its constraints.

mod polytope;
mod projection;

pub(crate) use hyp_core::internal::Selection;
pub(crate) use polytope::Polytope;
pub(crate) use projection::Projection;

/// `constant + error + gains · x`, which no feasible selection of the node exceeds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Majorant {
    pub constant: f64,
    /// One per free variable.
    pub gains: Vec<f64>,
    /// All that rounding can have taken from the constant and the gains together.
    pub error: f64,
}

/// `constant + gains · x`, which the ratios of one part of the objective do not exceed on a node. It has no error of
/// its own, since each number is rounded up.
#[derive(Debug)]
pub(crate) struct Cut {
    pub part: usize,
    pub constant: f64,
    /// By the model's variables, so that it holds its meaning below the node.
    pub gains: Vec<(usize, f64)>,
}

impl Majorant {
    pub fn value_at(&self, point: &[f64]) -> f64 {
        self.constant + self.gains.iter().zip(point).map(|(gain, x)| gain * x).sum::<f64>()
    }

    /// Moves `share` of the way to `other`. A mixture of majorants is one too.
    pub fn blend(&mut self, other: &Self, share: f64) {
        // Each number is raised by its own rounding, so a gain that is never taken adds no error.
        let mix = |own: f64, other: f64| {
            let (own, other) = ((1.0 - share) * own, share * other);
            own + other + 4.0 * f64::EPSILON * (own.abs() + other.abs())
        };
        self.error = mix(self.error, other.error);
        self.constant = mix(self.constant, other.constant);
        self.gains.iter_mut().zip(&other.gains).for_each(|(own, &other)| *own = mix(*own, other));
    }
}
