//! Parts of a problem that only links tie together, such as stores under a shared range.

use std::sync::{Arc, OnceLock};

use hyp_core::{Problem, Ratio};

use crate::{DisjointSets, Link, Part, Row};

/// A block's ratios are stored whole, which may take this many times their nonzeros.
const MAX_PADDING: usize = 16;

/// Variables, with the ratios and rows that hold no others. Ratios over a constant are left out: they split.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// Ascending.
    pub variables: Arc<Vec<usize>>,
    /// For each variable, the place of its leader among the leading block's variables.
    pub leaders: Arc<Vec<Option<usize>>>,
    pub ratios: Vec<usize>,
    pub rows: Vec<usize>,
}

/// Once the leading block is decided, the following ones are independent problems.
#[derive(Debug)]
pub struct Blocks {
    pub leading: Block,
    /// Two or more.
    pub following: Vec<Block>,
    /// Made when a solver first asks for them.
    pub(crate) parts: OnceLock<(Arc<Part>, Vec<Arc<Part>>)>,
}

impl Blocks {
    /// `None` also if told not to go on.
    pub(crate) fn find(problem: &Problem, rows: &[Row], goes_on: &dyn Fn() -> bool) -> Option<Self> {
        let variables = problem.variables();
        let links: Vec<Link> = rows.iter().filter_map(Link::stated_by).collect();
        // A cardinality range ties all variables together.
        if links.len() < 2 || problem.cardinality() != (0..=variables) {
            return None;
        }
        // So does a worst case.
        let ratios = problem.ratios().ok()?;
        let curved = || ratios.iter().enumerate().filter(|(_, ratio)| is_curved(ratio));
        let mut sets = DisjointSets::new(variables);
        curved().for_each(|(_, ratio)| sets.join(variables_of(ratio)));
        rows.iter().filter(|row| Link::stated_by(row).is_none()).for_each(|row| sets.join(row.variables()));
        let leading = join_leaders(&mut sets, &links, variables)?;

        goes_on().then_some(())?;

        // The leading block comes first.
        let (mut blocks, mut numbers) = (vec![Block::default()], vec![usize::MAX; variables]);
        numbers[leading] = 0;
        let mut homes = Vec::with_capacity(variables);
        for variable in 0..variables {
            let number = &mut numbers[sets.find(variable)];
            if *number == usize::MAX {
                *number = blocks.len();
                blocks.push(Block::default());
            }
            let block = &mut blocks[*number];
            homes.push((*number, block.variables.len()));
            Arc::make_mut(&mut block.variables).push(variable);
            Arc::make_mut(&mut block.leaders).push(None);
        }
        for (index, ratio) in curved() {
            blocks[homes[variables_of(ratio).next()?].0].ratios.push(index);
        }
        for (index, row) in rows.iter().enumerate() {
            match Link::stated_by(row).map(|link| (homes[link.follower], homes[link.leader])) {
                Some(((block, place), (0, leader))) if block != 0 => {
                    Arc::make_mut(&mut blocks[block].leaders)[place].replace(leader).is_none().then_some(())?;
                }
                _ => blocks[homes[row.variables().next()?].0].rows.push(index),
            }
        }
        for block in &mut blocks {
            Arc::make_mut(&mut block.variables).shrink_to_fit();
            Arc::make_mut(&mut block.leaders).shrink_to_fit();
        }
        let is_sound = blocks.len() > 2 && blocks.iter().all(|block| block.is_dense(problem));
        is_sound.then(|| Self { leading: blocks.remove(0), following: blocks, parts: OnceLock::new() })
    }
}

/// Makes one set of all variables with followers in two other sets, and returns it. Other links join their ends.
fn join_leaders(sets: &mut DisjointSets, links: &[Link], variables: usize) -> Option<usize> {
    let (mut first_led, mut is_leader) = (vec![None; variables], vec![false; variables]);
    for link in links {
        let led = sets.find(link.follower);
        if led != sets.find(link.leader) {
            is_leader[link.leader] |= *first_led[link.leader].get_or_insert(led) != led;
        }
    }
    let leader = is_leader.iter().position(|&is_leader| is_leader)?;
    sets.join((0..variables).filter(|&variable| is_leader[variable]));
    // A product that one store alone can stock still belongs to the range, if a row or a ratio puts it there.
    let leading = sets.find(leader);
    let inner: Vec<&Link> = links.iter().filter(|link| sets.find(link.leader) != leading).collect();
    inner.into_iter().for_each(|link| sets.join([link.leader, link.follower]));
    Some(sets.find(leader))
}

impl Block {
    /// Its ratios, given the problem in which it was found.
    pub fn ratios_in<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = &'a Ratio> {
        let ratios = problem.ratios().expect("blocks are found only in a sum");
        self.ratios.iter().map(|&ratio| &ratios[ratio])
    }

    fn is_dense(&self, problem: &Problem) -> bool {
        let entries: usize = self.ratios_in(problem).map(|ratio| variables_of(ratio).count()).sum();
        self.ratios.len() * self.variables.len() <= (MAX_PADDING * entries).max(1 << 12)
    }
}

pub(crate) fn is_curved(ratio: &Ratio) -> bool {
    ratio.denominator().terms().next().is_some()
}

fn variables_of(ratio: &Ratio) -> impl Iterator<Item = usize> {
    ratio.numerator().terms().chain(ratio.denominator().terms()).map(|(variable, _)| variable)
}
