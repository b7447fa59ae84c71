//! One rule for the weights of every format. Density counts edges, so an edge of weight 0 is none, and the others must
//! weigh the same unless the user says that weights do not matter.

use hyp_core::internal::figures::counted;

use super::named::GraphOptions;
use crate::Error;

/// A weight as it is written, with a decimal point or comma.
pub(super) fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    let value = text.parse::<f64>().or_else(|_| text.replace(',', ".").replace('−', "-").parse());
    value.ok().filter(|value| value.is_finite())
}

/// The weights met so far. A place is a line or an offset, as the format counts.
#[derive(Default)]
pub(super) struct Weights {
    first: Option<f64>,
    zeros: usize,
    /// The first reason why they do not count alike.
    fault: Option<(usize, String)>,
}

impl Weights {
    /// Says whether there is an edge. One with no weight weighs 1.
    pub fn admit_text(&mut self, text: Option<&str>, place: usize) -> bool {
        let Some(text) = text.filter(|text| !text.is_empty()) else { return self.admit(1.0, place) };
        let Some(weight) = number(text) else {
            self.fault.get_or_insert_with(|| (place, format!("the weight {text:?} is not a number")));
            return true;
        };
        self.admit(weight, place)
    }

    pub fn admit(&mut self, weight: f64, place: usize) -> bool {
        if weight == 0.0 {
            self.zeros += 1;
            return false;
        }
        let first = *self.first.get_or_insert(weight);
        if weight < 0.0 {
            self.fault.get_or_insert_with(|| (place, format!("the weight {weight} is negative")));
        } else if weight != first {
            self.fault.get_or_insert_with(|| (place, format!("the weights {first} and {weight} differ")));
        }
        true
    }

    /// Takes note of numbers beside the weights that may be weights too.
    pub fn object(&mut self, place: usize, cause: impl FnOnce() -> String) {
        self.fault.get_or_insert_with(|| (place, cause()));
    }

    /// What was done with the weights, or their refusal, to which `locate` adds the place.
    pub fn notes(
        &self,
        options: GraphOptions,
        locate: impl FnOnce(Error, usize) -> Error,
    ) -> Result<Vec<String>, Error> {
        let counting = match (&self.fault, self.first) {
            (Some((place, cause)), _) if !options.ignore_weights => {
                let remedy =
                    "but hyp counts edges and cannot weigh them; give --ignore-weights to count each edge as 1";
                return Err(locate(Error::new(format_args!("{cause}, {remedy}")), *place));
            }
            (Some(_), _) => Some("ignored the weights".to_owned()),
            (None, first) => {
                first.filter(|&own| own != 1.0).map(|own| format!("counted each edge of weight {own} as 1"))
            }
        };
        let zeros = (self.zeros > 0).then(|| format!("left out {} of weight 0", counted(self.zeros, "edge")));
        Ok(zeros.into_iter().chain(counting).collect())
    }
}
