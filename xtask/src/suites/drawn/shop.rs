//! Mixed-logit assortments under the rules of a business.

use hyp_core::{ProblemBuilder, Ratio};

use super::Draws;
use crate::statistics::median;
use crate::suites::forms::{count, links, logit, most};

/// How many features a product has that shoppers have tastes for.
const FEATURES: usize = 8;

/// The odds that the median segment buys nothing from a typical offer.
const ODDS_OF_LEAVING: f64 = 3.0 / 7.0;

#[derive(Clone, Copy)]
pub struct Shop {
    pub products: usize,
    pub segments: usize,
}

/// The products of one store, and the segments that shop there, all of one size.
struct Market {
    margins: Vec<f64>,
    /// Segment by segment.
    attractions: Vec<Vec<f64>>,
    no_purchase: f64,
}

impl Shop {
    /// At most one of `levels` prices for each product, from 1.2 to 3.5 times its cost. All products are offered, or up to half.
    pub fn price_list(self, levels: usize, offers_all: bool, mut draws: Draws) -> ProblemBuilder {
        let costs = draws.list(self.products, |draws| draws.uniform(1.0, 3.0));
        let prices = |cost: f64| (0..levels).map(move |level| cost * between(1.2, 3.5, level, levels));
        let margins = costs.iter().flat_map(|&cost| prices(cost).map(move |price| price - cost)).collect();
        let attractions = draws.list(self.segments, |draws| {
            let sensitivity = draws.normal(-0.7, 0.5).exp();
            let offers = costs.iter().map(|&cost| (draws.normal(2.0, 1.5), prices(cost)));
            offers.flat_map(|(appeal, prices)| prices.map(move |price| (appeal - sensitivity * price).exp())).collect()
        });
        let market = Market { margins, attractions, no_purchase: 3.0 };
        let problem = most(self.products * levels, market.revenues(0));
        let prices = (0..self.products).map(|product| count(product * levels..(product + 1) * levels));
        if offers_all {
            problem.constraints(prices.map(|chosen| chosen.exactly(1.0)))
        } else {
            problem.constraints(prices.map(|chosen| chosen.at_most(1.0))).at_most(self.products / 2)
        }
    }

    /// Products in display slots, whose visibility falls from 1 to 0.3. A slot holds one product, and a product is shown once.
    pub fn display(self, slots: usize, mut draws: Draws) -> ProblemBuilder {
        let Market { margins, attractions, no_purchase } = self.market(slots, &mut draws);
        let in_slots = |values: &[f64], last: f64| -> Vec<f64> {
            values
                .iter()
                .flat_map(|value| (0..slots).map(move |slot| value * between(1.0, last, slot, slots)))
                .collect()
        };
        let attractions = attractions.iter().map(|segment| in_slots(segment, 0.3)).collect();
        let market = Market { margins: in_slots(&margins, 1.0), attractions, no_purchase };
        let variables = self.products * slots;
        most(variables, market.revenues(0))
            .constraints((0..self.products).map(|product| count(product * slots..(product + 1) * slots).at_most(1.0)))
            .constraints((0..slots).map(|slot| count((slot..variables).step_by(slots)).at_most(1.0)))
    }

    /// A range of a quarter of the products, whose variables come first. Each store stocks up to half of the range.
    pub fn chain(self, stores: usize, mut draws: Draws) -> ProblemBuilder {
        let (range, shelf) = (self.products / 4, self.products / 8);
        let problem = most(self.products * (1 + stores), []).constraint(count(0..self.products).at_most(range as f64));
        (1..=stores).map(|store| store * self.products).fold(problem, |problem, first| {
            problem
                .ratios(self.market(shelf, &mut draws).revenues(first))
                .constraint(count(first..first + self.products).at_most(shelf as f64))
                .constraints(links(first, self.products))
        })
    }

    /// A range of a tenth of the products for half of the customers, who visit the shop. Each online segment is shown its own
    /// part of the range, and the later half of the segments gets discounts of up to 20%.
    pub fn online(self, mut draws: Draws) -> ProblemBuilder {
        let margins = draws.list(self.products, |draws| draws.uniform(10.0, 20.0));
        let attractions = |draws: &mut Draws| draws.list(self.products, |draws| draws.uniform(0.0, 1.0));
        let visitors = logit(0, &attractions(&mut draws), &margins, 1.0).with_weight(0.5);
        let range = count(0..self.products).at_most((self.products / 10) as f64);
        let problem = most(self.products * (1 + self.segments), [visitors]).constraint(range);
        (1..=self.segments).fold(problem, |problem, segment| {
            let mut paid = margins.clone();
            if segment > self.segments / 2 {
                paid.iter_mut().for_each(|margin| *margin *= draws.uniform(0.8, 1.0));
            }
            let first = segment * self.products;
            let revenue = logit(first, &attractions(&mut draws), &paid, 5.0).with_weight(0.5 / self.segments as f64);
            problem.ratio(revenue).constraints(links(first, self.products))
        })
    }

    /// Segments with related tastes for features, and their own sensitivities to price, who will see about `offered` products.
    fn market(self, offered: usize, draws: &mut Draws) -> Market {
        let products =
            draws.list(self.products, |draws| (draws.around(&[0.0; FEATURES], 1.0), draws.normal(1.5, 0.4).exp()));
        let fashion = draws.around(&[0.0; FEATURES], 0.3);
        let attractions = draws.list(self.segments, |draws| {
            let (tastes, sensitivity) = (draws.around(&fashion, 0.7), draws.normal(-1.2, 0.5).exp() - 0.25);
            let liking = |features: &[f64]| features.iter().zip(&tastes).map(|(has, taste)| has * taste).sum::<f64>();
            Vec::from_iter(products.iter().map(|(features, price)| (liking(features) - sensitivity * price).exp()))
        });
        let whole_range = median(attractions.iter().map(|segment| segment.iter().sum())).unwrap_or(1.0);
        Market {
            margins: products.iter().map(|(_, price)| price * draws.uniform(0.2, 0.5)).collect(),
            no_purchase: ODDS_OF_LEAVING * whole_range * offered as f64 / self.products as f64,
            attractions,
        }
    }
}

impl Market {
    /// One ratio for each segment, on the variables from `first` on.
    fn revenues(&self, first: usize) -> impl Iterator<Item = Ratio> {
        let share = 1.0 / self.attractions.len() as f64;
        self.attractions.iter().map(move |own| logit(first, own, &self.margins, self.no_purchase).with_weight(share))
    }
}

/// Step number `step` of `steps` even ones from `first` to `last`.
pub(super) fn between(first: f64, last: f64, step: usize, steps: usize) -> f64 {
    first + (last - first) * step as f64 / (steps - 1) as f64
}
