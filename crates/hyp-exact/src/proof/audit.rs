//! Checks each step of a proof against every feasible selection of a small problem, in rational arithmetic.
//!
//! Floats only screen out the comparisons that are far from close.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::{Mutex, OnceLock};

use hyp_core::{Problem, Rational};

use super::{Region, Subproblem};
use crate::domain::{Domain, Slab};
use crate::linear::{Cut, Majorant};
use crate::model::{Entry, Model, Term};
use crate::soundness::{exactly, feasible_selections};

/// A float sum that is clear of a limit by this share of its terms needs no rationals.
const CLEAR: f64 = 1e-10;

pub(crate) struct Audit {
    problem: Problem,
    unit: f64,
    feasible: Vec<Candidate>,
    offered: Mutex<HashSet<u64>>,
    /// Selections worth up to this have been discarded at some node, and may be at any.
    level: Mutex<f64>,
}

struct Candidate {
    bits: u64,
    /// In the model's unit.
    value: f64,
    exact: OnceLock<Rational>,
}

impl Candidate {
    fn has(&self, variable: usize) -> bool {
        self.bits >> variable & 1 == 1
    }

    fn selected(&self) -> Vec<usize> {
        (0..64).filter(|&variable| self.has(variable)).collect()
    }

    /// The numerator's and the denominator's terms.
    fn fraction(&self, term: &Term) -> (Vec<f64>, Vec<f64>) {
        let entries = term.entries.iter().filter(|entry| self.has(entry.variable));
        let pairs = entries.map(|Entry { numerator, denominator, .. }| (numerator, denominator));
        pairs.chain([(term.numerator, term.denominator)]).unzip()
    }

    /// The ratio in floats, and a size of which its error is a few roundings.
    fn estimate(&self, term: &Term) -> (f64, f64) {
        let entries = || term.entries.iter().filter(|entry| self.has(entry.variable));
        let (above, above_size) = sum_and_size(entries().map(|entry| entry.numerator).chain([term.numerator]));
        let (below, below_size) = sum_and_size(entries().map(|entry| entry.denominator).chain([term.denominator]));
        let is_clear = below.abs() > CLEAR * below_size;
        (above / below, if is_clear { above_size / below.abs() * (below_size / below.abs()) } else { f64::INFINITY })
    }

    fn is_in(&self, model: &Model, slab: &Slab) -> bool {
        let within = |value: Rational, (lower, upper): (f64, f64)| exactly(lower) <= value && value <= exactly(upper);
        match *slab {
            Slab::Denominator { term, range, .. } => within(total(&self.fraction(model.term(term)).1), range),
            Slab::Shortfall { term, ceiling, range } => {
                let (above, below) = self.fraction(model.term(term));
                within(&(&exactly(ceiling) * &total(&below)) - &total(&above), range)
            }
            Slab::MeanShortfall { ratio, ceiling, offset, range } => {
                let linear = || (self.selected().iter().map(|&variable| model.linear[variable]).collect(), vec![1.0]);
                let (above, below) = model.terms.get(ratio).map_or_else(linear, |term| self.fraction(term));
                let shortfall = &(&exactly(ceiling) * &total(&below)) - &total(&above);
                let mass = exactly(offset + f64::from(self.bits.count_ones()));
                within(shortfall.checked_div(&mass).expect("a positive mass"), range)
            }
            Slab::Required { ref row, .. } => row.variables().any(|variable| self.has(variable)),
        }
    }

    fn inversions(&self, model: &Model) -> usize {
        let in_chain = |chain: &Vec<usize>| {
            let behind = |index: usize| chain[index..].iter().filter(|&&variable| self.has(variable)).count();
            (0..chain.len()).filter(|&index| !self.has(chain[index])).map(behind).sum::<usize>()
        };
        model.dominance.chains.iter().map(in_chain).sum()
    }
}

fn sum_and_size(terms: impl Iterator<Item = f64>) -> (f64, f64) {
    terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
}

fn total(terms: &[f64]) -> Rational {
    terms.iter().copied().map(exactly).sum()
}

impl Audit {
    pub fn new(problem: &Problem, unit: f64) -> Self {
        let candidate = |choice: hyp_core::Choice| Candidate {
            bits: bits_of(choice.selected()),
            value: choice.objective() * unit,
            exact: OnceLock::new(),
        };
        let feasible = feasible_selections(problem).into_iter().map(candidate).collect();
        Self {
            problem: problem.clone(),
            unit,
            feasible,
            offered: Mutex::default(),
            level: Mutex::new(f64::NEG_INFINITY),
        }
    }

    /// The node's feasible selections that dominance keeps and that are `suspect`, which is asked before the slabs.
    fn members<'a>(
        &'a self,
        model: &'a Model,
        domain: &'a Domain,
        suspect: impl Fn(&Candidate) -> bool,
    ) -> impl Iterator<Item = &'a Candidate> {
        let fixed: Vec<usize> = (0..model.variables).filter(|&variable| domain.value(variable).is_some()).collect();
        let (fixed, ones) = (bits_of(&fixed), bits_of(domain.ones()));
        let level = *self.level.lock().expect("no panic under this lock");
        self.feasible.iter().filter(move |candidate| {
            candidate.bits & fixed == ones
                && (domain.counts.0..=domain.counts.1).contains(&(candidate.bits.count_ones() as usize))
                && suspect(candidate)
                && self.exceeds(candidate, &[level])
                && candidate.inversions(model) <= model.dominance.most_inversions
                && domain.slabs.iter().all(|slab| candidate.is_in(model, slab))
        })
    }

    /// Whether a selection is worth more than the sum of `terms`. A sum with NaN in it claims nothing.
    fn exceeds(&self, candidate: &Candidate, terms: &[f64]) -> bool {
        let (sum, size) = sum_and_size(terms.iter().copied());
        if !terms.iter().all(|term| term.is_finite()) {
            return sum == f64::NEG_INFINITY && terms.len() == 1;
        }
        if sum - candidate.value > CLEAR * (size + candidate.value.abs()) + 1e-200 {
            return false;
        }
        let evaluate = || &self.problem.evaluate_exact(&candidate.selected()).expect("feasible") * &exactly(self.unit);
        *candidate.exact.get_or_init(evaluate) > total(terms)
    }

    pub fn check_majorant(&self, Subproblem { model, domain, .. }: Subproblem<'_>, majorant: &Majorant, level: f64) {
        let is_above = |candidate: &Candidate| {
            let gains = domain.free().iter().zip(&majorant.gains).filter(|&(&variable, _)| candidate.has(variable));
            let terms: Vec<f64> = gains.map(|(_, &gain)| gain).chain([majorant.constant, majorant.error]).collect();
            self.exceeds(candidate, &terms) && self.exceeds(candidate, &[level])
        };
        refuse("is above a majorant", self.members(model, domain, is_above).next());
    }

    pub fn check_cut(&self, Subproblem { model, domain, .. }: Subproblem<'_>, cut: &Cut, terms: Range<usize>) {
        let is_above = |candidate: &Candidate| {
            let gains = cut.gains.iter().filter(|&&(variable, _)| candidate.has(variable));
            let allowed: Vec<f64> = gains.map(|&(_, gain)| gain).chain([cut.constant, model.slack]).collect();
            let (mut room, mut size) = sum_and_size(allowed.iter().copied());
            for term in &model.terms[terms.clone()] {
                let (value, own_size) = candidate.estimate(term);
                (room, size) = (room - value, size + own_size);
            }
            if room > CLEAR * size + 1e-200 {
                return false;
            }
            let ratios = model.terms[terms.clone()].iter().map(|term| {
                let (above, below) = candidate.fraction(term);
                total(&above).checked_div(&total(&below)).expect("a feasible denominator")
            });
            allowed.iter().all(|term| term.is_finite()) && ratios.sum::<Rational>() > total(&allowed)
        };
        refuse("is above a cut", self.members(model, domain, is_above).next());
    }

    pub fn check_requirement(&self, node: Subproblem<'_>, gains: &[(usize, f64)], least: f64, level: Option<f64>) {
        if let Some(level) = level {
            assert!(level <= node.pool.cutoff(), "audit: the level {level:e} is above the cutoff");
            let mut highest = self.level.lock().expect("no panic under this lock");
            *highest = highest.max(level);
        }
        let is_lost = |candidate: &Candidate| {
            let own = gains.iter().filter(|&&(variable, _)| candidate.has(variable)).map(|&(_, gain)| gain);
            let terms: Vec<f64> = own.chain([-least]).collect();
            let (surplus, size) = sum_and_size(terms.iter().copied());
            surplus <= CLEAR * size && total(&terms).sign().is_lt()
        };
        refuse("is lost to a cut on a side", self.members(node.model, node.domain, is_lost).next());
    }

    pub fn check_bound(&self, model: &Model, domain: &Domain, bound: f64) {
        let is_above = |candidate: &Candidate| self.exceeds(candidate, &[bound]);
        refuse("is discarded, though above the bound", self.members(model, domain, is_above).next());
    }

    pub fn check_fixing(
        &self,
        Subproblem { model, domain, .. }: Subproblem<'_>,
        place: usize,
        value: bool,
        bound: f64,
    ) {
        let is_lost =
            |candidate: &Candidate| candidate.has(domain.free()[place]) != value && self.exceeds(candidate, &[bound]);
        refuse("is lost to a fixing", self.members(model, domain, is_lost).next());
    }

    pub fn check_propagation(&self, model: &Model, before: &Domain) {
        let mut after = before.clone();
        let is_empty = after.propagate(model).is_err();
        let is_lost = |candidate: &Candidate| {
            let is_miscounted = !(after.counts.0..=after.counts.1).contains(&(candidate.bits.count_ones() as usize));
            is_empty
                || is_miscounted
                || (0..model.variables).any(|variable| after.value(variable) == Some(!candidate.has(variable)))
        };
        refuse("is lost to propagation", self.members(model, before, is_lost).next());
    }

    /// Unless it `may_be_offered` and has been, no selection of the region is above the bound.
    pub fn check_region(&self, Region { trail, also, counts }: Region<'_>, bound: f64, may_be_offered: bool) {
        let is_offered = |bits: u64| self.offered.lock().expect("no panic under this lock").contains(&bits);
        let is_lost = |candidate: &&Candidate| {
            trail.iter().chain(&also).all(|literal| candidate.has(literal.variable()) == literal.value())
                && (counts.0..=counts.1).contains(&(candidate.bits.count_ones() as usize))
                && self.exceeds(candidate, &[bound])
                && !(may_be_offered && is_offered(candidate.bits))
        };
        refuse(
            "is above the bound of its region",
            self.feasible.iter().take_while(|_| bound < f64::INFINITY).find(is_lost),
        );
    }

    pub fn note_offer(&self, selected: &[usize]) {
        self.offered.lock().expect("no panic under this lock").insert(bits_of(selected));
    }

    /// After an enumeration, which must have offered all that beats `cutoff`.
    pub fn check_offered(&self, model: &Model, domain: &Domain, cutoff: f64) {
        let offered = self.offered.lock().expect("no panic under this lock").clone();
        let is_missed =
            |candidate: &Candidate| !offered.contains(&candidate.bits) && self.exceeds(candidate, &[cutoff]);
        refuse("is missed by enumeration", self.members(model, domain, is_missed).next());
    }
}

fn bits_of(selected: &[usize]) -> u64 {
    selected.iter().fold(0, |bits, variable| bits | 1 << variable)
}

fn refuse(fault: &str, witness: Option<&Candidate>) {
    if let Some(witness) = witness {
        panic!("audit: {:?}, worth {:e}, {fault}", witness.selected(), witness.value);
    }
}
