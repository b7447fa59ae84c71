//! Flips that take their consequences along: an option replaces its group's, and linked variables follow.

use hyp_eval::Selection;
use hyp_structure::Structure;
use rand::Rng;
use rand::seq::IndexedRandom;

/// Longer chains of links are left to the penalties.
const MAX_DEPTH: usize = 8;

/// Up to so many more groups join an exchange, out of so many that are drawn.
const MOST_COMPANIONS: usize = 2;
const COMPANION_DRAWS: usize = 16;

#[derive(Debug)]
pub(crate) struct Rules {
    /// Each group's options by ascending variable, and whether it needs one.
    groups: Vec<(Vec<usize>, bool)>,
    ties: Vec<Ties>,
}

/// What one variable takes part in.
#[derive(Clone, Debug, Default)]
struct Ties {
    group: Option<usize>,
    leaders: Vec<usize>,
    followers: Vec<usize>,
}

/// A selection, and the flips of the move that is being tried.
pub(super) struct Trial<'a, 'm> {
    pub rules: &'a Rules,
    pub selection: Selection<'m>,
    pub flips: Vec<usize>,
}

impl Rules {
    pub(super) fn of(variables: usize, structure: &Structure) -> Option<Self> {
        if structure.groups.is_empty() && structure.links.is_empty() {
            return None;
        }
        let (mut ties, mut groups) = (vec![Ties::default(); variables], Vec::new());
        for row in structure.groups.iter().map(|group| &structure.rows[group.row]) {
            row.variables().for_each(|option| ties[option].group = Some(groups.len()));
            groups.push((row.variables().collect(), row.lower > 0.0));
        }
        for link in &structure.links {
            ties[link.follower].leaders.push(link.leader);
            ties[link.leader].followers.push(link.follower);
        }
        Some(Self { groups, ties })
    }
}

impl Trial<'_, '_> {
    /// Gives each group that needs an option a random one.
    pub fn fill_groups(&mut self, rng: &mut impl Rng) {
        for (options, _) in self.rules.groups.iter().filter(|(_, is_required)| *is_required) {
            options.choose(rng).into_iter().for_each(|&option| self.add(option, 0));
        }
    }

    /// Makes a random move: one change or two, or an exchange of options among two or more groups.
    pub fn propose(&mut self, rng: &mut impl Rng) {
        self.flips.clear();
        let rules = self.rules;
        let mut any = || rng.random_range(0..rules.ties.len());
        let (first, second) = (any(), any());
        match (rng.random_range(0..5), rules.ties[first].group.zip(rules.ties[second].group)) {
            (0, Some((one, other))) => self.exchange(one, other),
            (1 | 2, Some((one, other))) => self.exchange_several(one, other, rng),
            (3, Some((one, other))) => {
                self.exchange(one, other);
                self.exchange(other, rng.random_range(0..rules.groups.len()));
            }
            (0 | 1, None) => {
                self.selection
                    .selected()
                    .choose(rng)
                    .copied()
                    .into_iter()
                    .for_each(|variable| self.drop_optional(variable));
                self.add(first, 0);
            }
            (2, _) => [first, second].into_iter().for_each(|variable| self.toggle(variable)),
            _ => self.toggle(first),
        }
    }

    pub fn undo(&mut self) {
        self.flips.drain(..).rev().for_each(|variable| self.selection.flip(variable));
    }

    fn toggle(&mut self, variable: usize) {
        if self.selection.contains(variable) { self.drop_optional(variable) } else { self.add(variable, 0) }
    }

    /// Each group takes the option at the index of the other's, as when two customers trade servers.
    fn exchange(&mut self, one: usize, other: usize) {
        let options = |group: usize| &self.rules.groups[group].0;
        let [own, theirs] = [one, other].map(|group| self.chosen(group));
        for (group, old, new) in [(one, own, theirs), (other, theirs, own)] {
            match (old, new.and_then(|index| options(group).get(index))) {
                (_, Some(&option)) => self.add(option, 0),
                (Some(index), None) => self.drop_optional(options(group)[index]),
                (None, None) => {}
            }
        }
    }

    /// After the exchange, a few more groups change between the same two indices, as when two customers trade with one.
    fn exchange_several(&mut self, one: usize, other: usize, rng: &mut impl Rng) {
        let (groups, indices) = (&self.rules.groups, [one, other].map(|group| self.chosen(group)));
        self.exchange(one, other);
        let mut left = rng.random_range(1..=MOST_COMPANIONS);
        for group in (0..COMPANION_DRAWS).map(|_| rng.random_range(0..groups.len())) {
            let side = indices.iter().position(|&index| group != one && group != other && index == self.chosen(group));
            if let Some(&option) = side.and_then(|side| groups[group].0.get(indices[1 - side]?)) {
                self.add(option, 0);
                left -= 1;
            }
            if left == 0 {
                break;
            }
        }
    }

    fn chosen(&self, group: usize) -> Option<usize> {
        self.rules.groups[group].0.iter().position(|&option| self.selection.contains(option))
    }

    /// Drops a variable, unless it is a group's required option.
    fn drop_optional(&mut self, variable: usize) {
        let is_required = self.rules.ties[variable].group.is_some_and(|group| self.rules.groups[group].1);
        if !is_required {
            self.remove(variable, 0);
        }
    }

    fn add(&mut self, variable: usize, depth: usize) {
        if self.selection.contains(variable) || depth > MAX_DEPTH {
            return;
        }
        let (rules, ties) = (self.rules, &self.rules.ties[variable]);
        if let Some(rival) = ties.group.and_then(|group| Some(rules.groups[group].0[self.chosen(group)?])) {
            self.remove(rival, depth + 1);
        }
        self.flip(variable);
        ties.leaders.iter().for_each(|&leader| self.add(leader, depth + 1));
    }

    fn remove(&mut self, variable: usize, depth: usize) {
        if self.selection.contains(variable) && depth <= MAX_DEPTH {
            self.flip(variable);
            self.rules.ties[variable].followers.iter().for_each(|&follower| self.remove(follower, depth + 1));
        }
    }

    fn flip(&mut self, variable: usize) {
        self.selection.flip(variable);
        self.flips.push(variable);
    }
}
