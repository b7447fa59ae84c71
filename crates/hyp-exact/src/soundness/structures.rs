//! Seeded problems with groups, links, products and choices, too large for one node's enumeration.

use std::ops::Range;

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, ProblemBuilder, Ratio, Sense};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::problems::generator;

struct Draw {
    random: Xoshiro256PlusPlus,
    /// Weights run from `e^-spread` to `e^spread`. At zero all numbers are small and whole, so that many tie.
    spread: f64,
}

pub(super) fn problem(seed: u64) -> Problem {
    let mut random = generator(seed);
    let spread = *[0.0, 0.0, 1.0, 1.0, 3.0, 12.0, 80.0].choose(&mut random).expect("options");
    let families =
        [Draw::prices, Draw::slots, Draw::stores, Draw::queues, Draw::products, Draw::exclusions, Draw::budget];
    families[(seed % 7) as usize](&mut Draw { random, spread }).build().expect("a valid problem")
}

fn count(variables: impl IntoIterator<Item = usize>) -> Constraint {
    Constraint::sparse(variables.into_iter().map(|variable| (variable, 1.0)))
}

fn link(follower: usize, leader: usize) -> Constraint {
    Constraint::sparse([(follower, 1.0), (leader, -1.0)]).at_most(0.0)
}

impl Draw {
    fn between(&mut self, least: usize, most: usize) -> usize {
        self.random.random_range(least..=most)
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    fn weight(&mut self) -> f64 {
        if self.spread == 0.0 {
            self.between(1, 3) as f64
        } else {
            self.random.random_range(-self.spread..self.spread).exp()
        }
    }

    fn margin(&mut self) -> f64 {
        if self.spread == 0.0 { self.between(1, 4) as f64 } else { self.random.random_range(0.5..8.0) }
    }

    /// Mostly a logit ratio, sometimes one that lacks variables, loses money or has a denominator of both signs.
    fn ratio(&mut self, variables: Range<usize>) -> Ratio {
        let (density, losses, signs) = ([1.0, 1.0, 0.6][self.between(0, 2)], self.chance(0.2), self.chance(0.08));
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for variable in variables {
            if self.chance(density) {
                let weight = self.weight();
                above.push((variable, weight * self.margin() * if losses && self.chance(0.4) { -1.0 } else { 1.0 }));
                below.push((variable, if signs && self.chance(0.3) { -weight } else { weight }));
            }
        }
        let constants = (if self.chance(0.2) { self.margin() } else { 0.0 }, if self.chance(0.08) { 0.0 } else { 2.0 });
        Ratio::new(Affine::sparse(constants.0, above), Affine::sparse(constants.1, below)).with_weight(self.margin())
    }

    fn costs(&mut self, variables: Range<usize>, factor: f64) -> Ratio {
        let costs: Vec<_> = variables.map(|variable| (variable, factor * self.margin())).collect();
        Ratio::new(Affine::sparse(1.0, costs), Affine::from_constant(3.0))
    }

    fn start(&mut self, variables: usize) -> ProblemBuilder {
        let sense = if self.chance(0.85) { Sense::Maximize } else { Sense::Minimize };
        let rule = if self.chance(0.7) { DenominatorRule::Positive } else { DenominatorRule::Nonzero };
        Problem::builder(sense, variables).denominator_rule(rule)
    }

    fn with_ratios(&mut self, variables: usize) -> ProblemBuilder {
        let ratios: Vec<Ratio> = (0..self.between(1, 6)).map(|_| self.ratio(0..variables)).collect();
        let costs = self.chance(0.3).then(|| self.costs(0..variables, -1.0));
        self.start(variables).ratios(ratios).ratios(costs)
    }

    fn prices(&mut self) -> ProblemBuilder {
        let (products, levels, loose) = (self.between(3, 5), self.between(2, 4), self.between(0, 2));
        let mut builder = self.with_ratios(products * levels + loose);
        let required = [0.0, 0.5, 1.0][self.between(0, 2)];
        for product in 0..products {
            let group = count(product * levels..(product + 1) * levels);
            builder = builder.constraint(if self.chance(required) { group.exactly(1.0) } else { group.at_most(1.0) });
        }
        match self.between(0, 3) {
            0 => builder.at_most(products - 1),
            1 => builder.at_least(products - 1),
            _ => builder,
        }
    }

    fn slots(&mut self) -> ProblemBuilder {
        let (products, places) = (self.between(4, 6), self.between(3, 4));
        let least = f64::from(self.chance(0.3));
        let once = (0..products).map(|product| count(product * places..(product + 1) * places).at_most(1.0));
        let filled =
            (0..places).map(|place| count((place..products * places).step_by(places)).at_least(least).at_most(1.0));
        self.with_ratios(products * places).constraints(once).constraints(filled)
    }

    /// The range's variables come first.
    fn stores(&mut self) -> ProblemBuilder {
        let (products, stores) = (self.between(4, 5), self.between(2, 3));
        let range = self.between(2, 3) as f64;
        let mut builder = self.start(products * (stores + 1));
        builder = match self.between(0, 3) {
            0 => builder.ratio(self.costs(0..products, -3.0)),
            1 => builder.ratio(self.ratio(0..products)).constraint(count(0..products).at_most(range)),
            2 => builder.constraint(
                Constraint::dense((0..products * (stores + 1)).map(|i| if i < products { self.margin() } else { 0.0 }))
                    .at_most(9.0),
            ),
            _ => builder.constraint(count(0..products).at_most(range)),
        };
        if self.chance(0.3) {
            builder = builder.ratio(self.costs(0..products * (stores + 1), -0.5));
        }
        for shelf in (1..=stores).map(|store| store * products..(store + 1) * products) {
            let ratios: Vec<Ratio> = (0..self.between(1, 3)).map(|_| self.ratio(shelf.clone())).collect();
            let space = count(shelf.clone()).at_least(f64::from(self.chance(0.2))).at_most(self.between(1, 2) as f64);
            let links: Vec<_> =
                shelf.filter(|_| self.chance(0.95)).map(|variable| link(variable, variable % products)).collect();
            builder = builder.ratios(ratios).constraint(space).constraints(links);
        }
        builder
    }

    /// Each server's speeds follow the assignments. A closed server has the denominator 1.
    fn queues(&mut self) -> ProblemBuilder {
        let (customers, servers, speeds) = (self.between(4, 5), self.between(2, 3), 2);
        let variables = (customers + speeds) * servers;
        let loads: Vec<f64> = (0..customers).map(|_| self.margin() / 4.0).collect();
        let assigned = (0..customers).map(|customer| count(customer * servers..(customer + 1) * servers).exactly(1.0));
        let sense = if self.chance(0.85) { Sense::Minimize } else { Sense::Maximize };
        let mut builder = self.start(variables).sense(sense).ratio(self.costs(0..variables, 1.0)).constraints(assigned);
        for server in 0..servers {
            let load = || loads.iter().enumerate().map(|(customer, &load)| (customer * servers + server, load));
            let first = customers * servers + server * speeds;
            let rates: Vec<_> =
                (0..speeds).map(|speed| (first + speed, 1.5 + speed as f64 + self.margin() / 2.0)).collect();
            let spare = load()
                .map(|(variable, load)| (variable, -load))
                .chain(rates.iter().map(|&(speed, rate)| (speed, rate - 1.0)));
            let queue = Ratio::new(Affine::sparse(0.0, load()), Affine::sparse(1.0, spare)).with_weight(self.margin());
            let capacity =
                Constraint::sparse(load().chain(rates.iter().map(|&(speed, rate)| (speed, -rate)))).at_most(0.0);
            let choice = count(first..first + speeds).at_least(f64::from(self.chance(0.2))).at_most(1.0);
            builder = builder.ratio(queue).constraint(choice).constraints(self.chance(0.8).then_some(capacity));
        }
        builder
    }

    /// Seven factors, and products of two or three of them.
    fn products(&mut self) -> ProblemBuilder {
        let variables = self.between(18, 28);
        let mut builder = self.with_ratios(variables);
        for product in 7..variables {
            let size = self.between(2, 3);
            let factors = rand::seq::index::sample(&mut self.random, 7, size);
            let forcing = factors.iter().map(|factor| (factor, 1.0)).chain([(product, -1.0)]);
            builder = builder.constraints(factors.iter().map(|factor| link(product, factor)));
            builder = builder.constraint(Constraint::sparse(forcing).at_most(size as f64 - 1.0));
        }
        builder
    }

    fn exclusions(&mut self) -> ProblemBuilder {
        let variables = self.between(16, 22);
        let pairs = (0..variables).flat_map(|one| (0..one).map(move |other| [one, other]));
        let excluded: Vec<_> = pairs.filter(|_| self.chance(0.35)).map(|pair| count(pair).at_most(1.0)).collect();
        let covers: Vec<_> =
            (0..self.between(0, 2)).map(|cover| count((cover..variables).step_by(4)).at_least(1.0)).collect();
        self.with_ratios(variables).constraints(excluded).constraints(covers)
    }

    /// Widths in tenths, which imply a count and a grid.
    fn budget(&mut self) -> ProblemBuilder {
        let variables = self.between(13, 17);
        let widths = Constraint::dense((0..variables).map(|_| 0.3 * self.between(2, 8) as f64));
        let limit = 0.1 * self.between(25, 45) as f64;
        let widths = if self.chance(0.3) { widths.at_least(limit - 0.4).at_most(limit) } else { widths.at_most(limit) };
        self.with_ratios(variables).constraint(widths)
    }
}
