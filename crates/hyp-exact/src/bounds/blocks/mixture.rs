//! One block's side of the search for prices: a mixture of its selections, moved by pairwise Frank–Wolfe steps.

use hyp_structure::PartSearch;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::member::Member;
use crate::domain::Domain;

/// Weight moves between two columns this many times per round.
const TRANSFERS: usize = 4;

/// The best so many columns are kept though they have no weight.
const SPARE_COLUMNS: usize = 12;

/// An exploration makes so many searches, each of which drops about this share of a column, up to so many variables.
const EXPLORATIONS: usize = 4;
const DROPPED_SHARE: f64 = 0.75;
const MOST_DROPPED: f64 = 10.0;

/// One selection of the block.
#[derive(Clone)]
struct Column {
    /// Ascending places.
    selected: Vec<usize>,
    merit: f64,
    weight: f64,
}

#[derive(Clone, Default)]
pub(super) struct Mixture {
    columns: Vec<Column>,
    /// Each variable's weight over all columns.
    pub shares: Vec<f64>,
    /// The multipliers `μ` of the links.
    pub prices: Vec<f64>,
    /// `ρ`: how fast a price rises with the excess of a share over its leader's.
    pub stiffness: f64,
}

/// A block's scratch space at one node.
#[derive(Default)]
pub(super) struct Bench {
    search: PartSearch,
    rng: Option<Xoshiro256PlusPlus>,
    /// The prices that the block acts on. They are infinite for the variables that are fixed.
    offers: Vec<f64>,
    /// The free variables whose leader is free too, with that leader.
    pub links: Vec<(usize, usize)>,
}

impl Mixture {
    pub fn bytes(&self) -> usize {
        let columns = self.columns.iter().map(|column| size_of_val(column) + size_of_val(&column.selected[..]));
        2 * size_of_val(&self.prices[..]) + columns.sum::<usize>()
    }

    /// Makes the columns respect the node's fixings. `is_free` says which leaders are.
    pub fn enter(&mut self, member: &Member, bench: &mut Bench, domain: &Domain, is_free: &[bool]) {
        let size = member.variables.len();
        let value = |place: usize| domain.value(member.variables[place]);
        bench.offers.clear();
        bench.offers.extend(
            (0..size)
                .map(|place| value(place).map_or(0.0, |is_in| if is_in { f64::NEG_INFINITY } else { f64::INFINITY })),
        );
        let links = (0..size).filter_map(|place| Some((place, member.leaders[place]?)));
        bench.links = links.filter(|&(place, leader)| is_free[leader] && value(place).is_none()).collect();
        bench.links.shrink_to_fit();
        let inherited = std::mem::replace(&mut self.prices, vec![0.0; size]);
        bench.links.iter().for_each(|&(place, _)| self.prices[place] = inherited.get(place).copied().unwrap_or(0.0));
        if self.columns.is_empty() {
            self.columns.push(Column { selected: Vec::new(), merit: f64::NAN, weight: 1.0 });
        }
        let forced: Vec<usize> = (0..size).filter(|&place| value(place) == Some(true)).collect();
        bench.links.iter().for_each(|&(place, _)| bench.offers[place] = self.prices[place]);
        self.shares = vec![0.0; size];
        for column in &mut self.columns {
            let kept = column.selected.iter().filter(|&&place| value(place).is_none());
            let selected: Vec<usize> = kept.chain(&forced).copied().collect();
            let is_same =
                selected.len() == column.selected.len() && forced.iter().all(|place| column.selected.contains(place));
            if !is_same || column.merit.is_nan() {
                (column.selected, column.merit) = bench.improved(member, &selected);
            }
            column.selected.iter().for_each(|&place| self.shares[place] += column.weight);
        }
    }

    /// What a linked variable is worth to the block, on average over its first column.
    pub fn typical_price(&self, member: &Member, bench: &mut Bench) -> f64 {
        let selected = &self.columns[0].selected;
        bench.search.load(&member.part, selected);
        let losses = selected
            .iter()
            .map(|&place| bench.search.merit() - bench.search.merit_after(&member.part, Some(place), None));
        // A loss beyond the block's whole merit is a penalty.
        let merit = bench.search.merit().abs();
        losses.map(|loss| loss.abs().min(merit)).sum::<f64>() / selected.len().max(1) as f64
    }

    /// The price that the augmented Lagrangian puts on a variable whose leader has this share.
    pub fn offer(&self, member: &Member, place: usize, leader: f64) -> f64 {
        let price = self.prices[place] + self.stiffness * (self.shares[place] - leader);
        if member.is_copy { price } else { price.max(0.0) }
    }

    /// Finds a column that suits the offers, and moves weight to the best ones.
    pub fn respond(&mut self, member: &Member, bench: &mut Bench, leaders: &[f64]) {
        bench
            .links
            .iter()
            .for_each(|&(place, leader)| bench.offers[place] = self.offer(member, place, leaders[leader]));
        self.search(member, bench);
        for _ in 0..TRANSFERS {
            let nets: Vec<f64> = self.columns.iter().map(|column| bench.net(column)).collect();
            let by_net = |one: &usize, other: &usize| nets[*one].total_cmp(&nets[*other]);
            let used = (0..nets.len()).filter(|&index| self.columns[index].weight > 0.0);
            let Some((to, from)) = (0..nets.len()).max_by(by_net).zip(used.min_by(by_net)) else { break };
            let (gained, lost) =
                (self.columns[to].only(&self.columns[from]), self.columns[from].only(&self.columns[to]));
            // The augmented term is quadratic in the weight that moves, with one unit of stiffness for each variable that differs.
            let curvature = self.stiffness * (gained.len() + lost.len()) as f64;
            let step = ((nets[to] - nets[from]) / (curvature + f64::MIN_POSITIVE)).min(self.columns[from].weight);
            if step.is_nan() || step <= 0.0 || to == from {
                break;
            }
            self.columns[to].weight += step;
            self.columns[from].weight -= step;
            for (place, change) in
                gained.iter().map(|&place| (place, step)).chain(lost.iter().map(|&place| (place, -step)))
            {
                self.shares[place] += change;
                if let Ok(index) = bench.links.binary_search_by_key(&place, |link| link.0) {
                    bench.offers[place] = self.offer(member, place, leaders[bench.links[index].1]);
                }
            }
        }
        if self.columns.iter().filter(|column| column.weight <= 0.0).count() > 2 * SPARE_COLUMNS {
            self.drop_spares(bench);
        }
    }

    fn drop_spares(&mut self, bench: &Bench) {
        let spares = self.columns.extract_if(.., |column| column.weight <= 0.0);
        let mut spares: Vec<_> = spares.map(|column| (bench.net(&column), column)).collect();
        spares.sort_by(|one, other| other.0.total_cmp(&one.0));
        self.columns.extend(spares.into_iter().take(SPARE_COLUMNS).map(|(_, column)| column));
    }

    /// Looks for columns far from the best one. Near the best prices, many unlike selections almost tie.
    pub fn explore(&mut self, member: &Member, bench: &mut Bench) {
        for _ in 0..EXPLORATIONS {
            let rng = bench.rng.get_or_insert_with(|| Xoshiro256PlusPlus::seed_from_u64(0));
            let Some(&(newcomer, _)) = bench.links.choose(rng) else { return };
            let mut start = self.columns[rng.random_range(0..self.columns.len())].selected.clone();
            let dropped = DROPPED_SHARE.min(MOST_DROPPED / start.len() as f64);
            start
                .retain(|&place| place != newcomer && (bench.offers[place].is_infinite() || !rng.random_bool(dropped)));
            start.push(newcomer);
            self.keep(bench.improved(member, &start));
        }
    }

    /// The best selection that is found under the prices, and its merit less those.
    pub fn best_reply(&mut self, member: &Member, bench: &mut Bench) -> (&[usize], f64) {
        bench.links.iter().for_each(|&(place, _)| bench.offers[place] = self.prices[place]);
        self.search(member, bench);
        let best = self.best(bench);
        (&best.selected, bench.net(best))
    }

    /// A good selection under the leaders that are `open`.
    pub fn follow(&self, member: &Member, bench: &mut Bench, open: &[bool]) -> Vec<usize> {
        bench
            .links
            .iter()
            .for_each(|&(place, leader)| bench.offers[place] = if open[leader] { 0.0 } else { f64::INFINITY });
        let mut starts: Vec<&Column> = self.columns.iter().collect();
        starts.sort_by(|one, other| other.weight.total_cmp(&one.weight));
        let replies = starts.into_iter().take(3).map(|column| {
            let allowed: Vec<usize> =
                column.selected.iter().copied().filter(|&place| bench.offers[place] < f64::INFINITY).collect();
            bench.improved(member, &allowed)
        });
        replies.max_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or_default().0
    }

    pub fn add(&mut self, member: &Member, bench: &mut Bench, selected: Vec<usize>) {
        bench.search.load(&member.part, &selected);
        self.keep((selected, bench.search.merit()));
    }

    fn search(&mut self, member: &Member, bench: &mut Bench) {
        self.keep(bench.improved(member, &self.best(bench).selected));
    }

    fn keep(&mut self, (selected, merit): (Vec<usize>, f64)) {
        if self.columns.iter().all(|column| column.selected != selected) {
            self.columns.push(Column { selected, merit, weight: 0.0 });
        }
    }

    fn best(&self, bench: &Bench) -> &Column {
        let nets = self.columns.iter().map(|column| (bench.net(column), column));
        nets.max_by(|one, other| one.0.total_cmp(&other.0)).map_or(&self.columns[0], |(_, column)| column)
    }
}

impl Column {
    fn only(&self, other: &Self) -> Vec<usize> {
        self.selected.iter().copied().filter(|place| other.selected.binary_search(place).is_err()).collect()
    }
}

impl Bench {
    fn net(&self, column: &Column) -> f64 {
        let paid = column.selected.iter().map(|&place| self.offers[place]).filter(|offer| offer.is_finite());
        column.merit - paid.sum::<f64>()
    }

    fn improved(&mut self, member: &Member, start: &[usize]) -> (Vec<usize>, f64) {
        self.search.load(&member.part, start);
        self.search.improve(&member.part, &self.offers);
        let mut selected = self.search.selected().to_vec();
        selected.sort_unstable();
        (selected, self.search.merit())
    }
}
