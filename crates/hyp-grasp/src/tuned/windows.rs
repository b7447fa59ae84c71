//! Tabu search on a few variables at a time, with all others fixed.

use hyp_eval::{Model, Scores, Selection};
use rand::Rng;

use super::effort::Effort;
use super::margins::Margins;
use super::tabu;
use crate::outcome::Standing;
use crate::restart::{Restart, flip_cost};

/// Up to this many variables, a model is searched whole.
const LARGEST_WHOLE: usize = 256;
/// The fruitless windows in a row that end the search. A sparse model gets enough more to cover its variables.
const PATIENCE: usize = 3;
/// The range of a window's variables.
const SMALLEST: usize = 40;
const LARGEST: usize = 160;
/// Each thread copies its window, which this many entries keep to a few megabytes.
const LARGEST_COPY: usize = 1 << 19;

/// Whether a window is so much smaller than the model that it saves time and its copy is a small part.
pub(super) fn are_needed(model: &Model) -> bool {
    let is_tall = model.size() / model.variables().max(1) * SMALLEST > LARGEST_COPY;
    model.variables() > if is_tall { 16 * SMALLEST } else { LARGEST_WHOLE }
}

/// Searches windows until enough of them in a row have brought nothing.
pub(super) fn search(selection: &mut Selection, restart: &mut Restart) {
    let model = selection.model();
    let (mut flips, mut window) = (Scores::new(model), Window::new(model));
    let patience = PATIENCE + if model.is_sparse() { model.variables() / SMALLEST } else { 0 };
    let mut fruitless = 0;
    while fruitless < patience {
        let begun = restart.work();
        let Some(margins) = Margins::of(selection, &mut flips, model.variables() / 8 + LARGEST, restart) else { break };
        // Ranking and offering read the whole model, so a round has enough windows to outweigh that.
        let round_ends = restart.work() + 16 * (restart.work() - begun) * if model.is_sparse() { 8 } else { 1 };
        let mut queues = [margins.drops.iter(), margins.adds.iter()].map(|side| side.map(|&(_, variable)| variable));
        while restart.work() < round_ends && fruitless < patience && !restart.is_stopped() {
            window.draw(model, &mut queues, restart);
            fruitless = if improve(selection, &window.variables, fruitless == 0, restart) { 0 } else { fruitless + 1 };
        }
        restart.offer(selection);
    }
}

fn improve(selection: &mut Selection, variables: &[usize], is_easy: bool, restart: &mut Restart) -> bool {
    if !restart.spend(4 * variables.len() * flip_cost(selection)) {
        return false;
    }
    let (before, model) = (Standing::of(selection), selection.restrict(variables));
    let mut part = Selection::new(&model);
    (0..variables.len()).filter(|&place| selection.contains(variables[place])).for_each(|place| part.flip(place));
    let effort = if is_easy { Effort::LIGHT } else { Effort::draw(&model, restart) };
    tabu::search(&mut part, effort, restart, |_, _| ());
    for (place, &variable) in variables.iter().enumerate() {
        if part.contains(place) != selection.contains(variable) {
            selection.flip(variable);
        }
    }
    Standing::of(selection).beats(before)
}

struct Window {
    variables: Vec<usize>,
    is_member: Vec<bool>,
}

impl Window {
    fn new(model: &Model) -> Self {
        Self { variables: Vec::new(), is_member: vec![false; model.variables()] }
    }

    /// Takes variables that are close to changing sides, and in a sparse model mostly ones that interact.
    fn draw(&mut self, model: &Model, queues: &mut [impl Iterator<Item = usize>; 2], restart: &mut Restart) {
        self.variables.drain(..).for_each(|variable| self.is_member[variable] = false);
        let largest = (LARGEST_COPY / (model.size() / model.variables())).clamp(SMALLEST, LARGEST);
        let size = restart.rng.random_range(SMALLEST..=largest);
        let is_connected = model.is_sparse() && restart.rng.random_bool(0.75);
        if is_connected {
            self.grow(model, size - size / 4, restart);
        }
        let keep = restart.rng.random_range(0.7..1.0);
        for side in (0..2).cycle().take(4 * size) {
            match queues[side].next() {
                _ if self.variables.len() >= size => return,
                Some(variable) if restart.rng.random_bool(keep) => self.insert(variable),
                _ => {}
            }
        }
        self.grow(model, size, restart);
    }

    /// Adds the neighbours of random variables, breadth first.
    fn grow(&mut self, model: &Model, size: usize, restart: &mut Restart) {
        let mut next = self.variables.len();
        while self.variables.len() < size {
            if let Some(&variable) = self.variables.get(next) {
                model.for_each_neighbour(variable, SMALLEST, |neighbour| {
                    if self.variables.len() < size {
                        self.insert(neighbour);
                    }
                });
                next += 1;
            } else {
                self.insert(restart.rng.random_range(0..model.variables()));
            }
        }
    }

    fn insert(&mut self, variable: usize) {
        if !std::mem::replace(&mut self.is_member[variable], true) {
            self.variables.push(variable);
        }
    }
}
