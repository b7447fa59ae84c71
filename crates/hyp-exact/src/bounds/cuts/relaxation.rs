//! What the cut bound asks of each ratio's relaxation.

use crate::bounder::Bounder;
use crate::domain::Domain;
use crate::linear::Cut;
use crate::model::Model;
use crate::rounding::precision;

/// Gives linear functions above one ratio.
pub(super) trait Relaxation: Send {
    /// Turns to a new node. `false` claims that the ratio leaves it no feasible selection.
    fn prepare(&mut self, bounder: &Bounder<'_>, groups: &Groups) -> bool;

    /// Adds a function that, in exact arithmetic, is at least the ratio on every feasible selection of the node.
    /// It should be low at the target, which may be any point of the cube.
    fn add_cut(&mut self, target: &Target, plane: &mut Plane);

    /// Another instance for the same ratio.
    fn fork(&self) -> Box<dyn Relaxation>;
}

/// The groups at a node.
#[derive(Default)]
pub(super) struct Groups {
    /// Each free variable's group.
    pub by_place: Vec<Option<usize>>,
    /// For each group that must select one of its free options, how many those are.
    required: Vec<Option<usize>>,
}

impl Groups {
    pub fn load(&mut self, model: &Model, domain: &Domain) {
        self.by_place.clear();
        self.by_place.resize(domain.free().len(), None);
        self.required.clear();
        for (index, group) in model.structure.groups.iter().enumerate() {
            let (mut free, mut is_met) = (0, false);
            for &variable in &group.options {
                match domain.value(variable) {
                    None => (self.by_place[domain.place(variable)], free) = (Some(index), free + 1),
                    Some(value) => is_met |= value,
                }
            }
            self.required.push((!is_met && domain.requires(model, index)).then_some(free));
        }
    }

    /// Whether one of any `count` free options of the group is sure to be selected.
    pub fn needs_one_of(&self, group: usize, count: usize) -> bool {
        self.required[group] == Some(count)
    }
}

/// Where a cut is wanted.
#[derive(Default)]
pub(super) struct Target {
    pub point: Vec<f64>,
    /// How much the master likes each free variable, compared with selecting nothing of its group.
    pub appeals: Vec<f64>,
}

/// A cut in the making, on the free variables.
#[derive(Default)]
pub(super) struct Plane {
    constant: f64,
    gains: Vec<f64>,
    /// The places that have a gain, and whether each place is among them.
    places: Vec<usize>,
    has_gain: Vec<bool>,
    margin: f64,
}

impl Plane {
    /// Starts a cut on the sum of so many ratios.
    pub fn reset(&mut self, variables: usize, ratios: usize) {
        self.places.drain(..).for_each(|place| (self.gains[place], self.has_gain[place]) = (0.0, false));
        self.gains.resize(variables, 0.0);
        self.has_gain.resize(variables, false);
        (self.constant, self.margin) = (0.0, precision(ratios));
    }

    /// Adds a gain that came out of a few roundings of numbers within `size`. Each ratio may do so once per variable.
    pub fn add_gain(&mut self, place: usize, gain: f64, size: f64) {
        if !std::mem::replace(&mut self.has_gain[place], true) {
            self.places.push(place);
        }
        self.gains[place] += gain + self.margin * size;
    }

    /// The same for the constant.
    pub fn add_constant(&mut self, value: f64, size: f64) {
        self.constant += value + self.margin * size;
    }

    pub fn value_at(&self, point: &[f64]) -> f64 {
        self.constant + self.places.iter().map(|&place| self.gains[place] * point[place]).sum::<f64>()
    }

    /// `None` if a number is so large that the master's sums could overflow.
    pub fn to_cut(&self, part: usize, domain: &Domain) -> Option<Cut> {
        let gains: Vec<_> = self.places.iter().map(|&place| (domain.free()[place], self.gains[place])).collect();
        let size = self.constant.abs() + gains.iter().map(|(_, gain)| gain.abs()).sum::<f64>();
        (size < 1e250).then_some(Cut { part, constant: self.constant, gains })
    }
}
