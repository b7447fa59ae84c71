use hyp_models::{Assortment, AssortmentBuilder, Chain, Goal, Limit, Measure, Segment, Store};
use hyp_plan::{Plan, Request};
use rand::Rng;

use super::{close, seeded, subsets};

const PRODUCTS: usize = 8;

/// A market whose figures are computed here, apart from the model.
struct Market {
    revenues: Vec<f64>,
    costs: Vec<f64>,
    weights: Vec<Vec<f64>>,
    scenarios: Vec<Vec<f64>>,
}

impl Market {
    fn new(seed: u64, products: usize, scenarios: usize) -> Self {
        let mut random = seeded(seed);
        let mut row = |length: usize| (0..length).map(|_| random.random_range(0.05..1.0)).collect::<Vec<f64>>();
        let (revenues, costs, weights) = (row(products), row(products), (0..3).map(|_| row(products)).collect());
        Self { revenues, costs, weights, scenarios: (0..scenarios).map(|_| row(3)).collect() }
    }

    fn builder(&self) -> AssortmentBuilder {
        let segments = self.weights.iter().zip(&self.scenarios[0]);
        let segments = segments.map(|(weights, &share)| Segment::from_weights(share, 1.0, weights.clone()));
        let builder = Assortment::builder(self.revenues.clone()).segments(segments);
        let scenarios = self.scenarios.iter().enumerate().filter(|_| self.scenarios.len() > 1);
        scenarios.fold(builder, |builder, (index, shares)| builder.scenario(index.to_string(), shares.clone()))
    }

    fn expected(&self, scenario: usize, offered: &[usize], value: impl Fn(usize) -> f64) -> f64 {
        let own = |weights: &Vec<f64>| {
            offered.iter().map(|&i| value(i) * weights[i]).sum::<f64>()
                / offered.iter().fold(1.0, |sum, &i| sum + weights[i])
        };
        let shares = &self.scenarios[scenario];
        self.weights.iter().zip(shares).map(|(weights, share)| share * own(weights)).sum::<f64>()
            / shares.iter().sum::<f64>()
    }

    fn worst(&self, offered: &[usize], value: impl Fn(usize) -> f64 + Copy) -> f64 {
        (0..self.scenarios.len()).map(|scenario| self.expected(scenario, offered, value)).fold(f64::INFINITY, f64::min)
    }

    fn revenue(&self, offered: &[usize]) -> f64 {
        self.worst(offered, |product| self.revenues[product])
    }

    fn share(&self, offered: &[usize]) -> f64 {
        self.worst(offered, |_| 1.0)
    }

    fn cost(&self, offered: &[usize]) -> f64 {
        offered.iter().map(|&product| self.costs[product]).sum()
    }
}

fn markets() -> impl Iterator<Item = Market> {
    (0..30).map(|seed| Market::new(seed, PRODUCTS, 1 + seed as usize % 3))
}

fn planned(builder: AssortmentBuilder) -> Plan {
    let mut request = Request::default();
    request.extras.points = Some(1000);
    hyp_plan::plan(builder.build().unwrap(), &request).unwrap()
}

fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, f64::max)
}

#[test]
fn a_target_takes_the_fewest_and_of_those_the_most_revenue() {
    for market in markets() {
        let plan = planned(market.builder().goal(Measure::Count).limit(Limit::share().at_least(0.62)));
        let reaching: Vec<_> = subsets(PRODUCTS).filter(|own| market.share(own) >= 0.62).collect();
        let (fewest, chosen) = (reaching.iter().map(Vec::len).min().unwrap(), plan.solution().selected().unwrap());
        let most = greatest(reaching.iter().filter(|own| own.len() == fewest).map(|own| market.revenue(own)));
        assert!(chosen.len() == fewest && close(market.revenue(chosen), most));
        assert!(close(plan.to_json()["measures"]["share"].as_f64().unwrap(), market.share(chosen)));
    }
}

#[test]
fn a_profit_pays_for_each_product() {
    for market in markets() {
        let plan = planned(market.builder().goal(Measure::Profit(6.0, market.costs.clone())));
        let best = greatest(subsets(PRODUCTS).map(|own| 6.0 * market.revenue(&own) - market.cost(&own)));
        assert!(close(plan.solution().objective().unwrap(), best));
    }
}

#[test]
fn a_floor_out_of_reach_conflicts_and_says_what_can_be_had() {
    for market in markets() {
        let limits = [
            Limit::count().at_most(1.0).with_name("one"),
            Limit::drop(0).with_name("no 0"),
            Limit::share().at_least(0.55).with_name("floor"),
        ];
        let json = planned(market.builder().limits(limits)).to_json();
        assert_eq!(json["conflict"], serde_json::json!({ "limits": ["one", "floor"], "minimal": true }));
        let most = greatest((1..PRODUCTS).map(|product| market.share(&[product])));
        assert!(close(json["reachable"][0]["share"].as_f64().unwrap(), most));
    }
}

#[test]
fn a_worst_case_says_what_it_gives_up_in_each_scenario() {
    for market in markets().filter(|market| market.scenarios.len() > 1) {
        let plan = planned(market.builder().limit(Limit::count().at_most(2.0)));
        let pairs = || subsets(PRODUCTS).filter(|own| own.len() <= 2);
        assert!(close(plan.solution().objective().unwrap(), greatest(pairs().map(|own| market.revenue(&own)))));
        for scenario in 0..market.scenarios.len() {
            let revenue = |own: &[usize]| market.expected(scenario, own, |product| market.revenues[product]);
            let loss = greatest(pairs().map(|own| revenue(&own))) - revenue(plan.solution().selected().unwrap());
            assert!(close(plan.to_json()["by_scenario"][scenario]["given_up"].as_f64().unwrap(), loss));
        }
    }
}

#[test]
fn a_complete_frontier_holds_just_the_unbeaten_selections() {
    for (index, market) in markets().enumerate() {
        let other = if index % 2 == 0 { Measure::Share } else { Measure::Cost("cost".into(), market.costs.clone()) };
        let merits =
            |own: &[usize]| [market.revenue(own), if index % 2 == 0 { market.share(own) } else { -market.cost(own) }];
        let all: Vec<_> = subsets(PRODUCTS).map(|own| (merits(&own), own)).collect();
        let is_beaten =
            |own: &[f64; 2]| all.iter().any(|(rival, _)| rival != own && rival[0] >= own[0] && rival[1] >= own[1]);
        let mut unbeaten: Vec<_> = all.iter().filter(|(own, _)| !is_beaten(own)).collect();
        unbeaten.sort_by(|one, other| other.0[0].total_cmp(&one.0[0]));

        let plan = planned(market.builder().goal(Goal::from(Measure::Yield).against(other)));
        let frontier = &plan.to_json()["frontier"];
        let points = frontier["points"].as_array().unwrap();
        assert!(frontier["complete"] == true && points.iter().all(|point| point["proved"] == true));
        assert_eq!(
            Vec::from_iter(points.iter().map(|point| point["selected"].clone())),
            Vec::from_iter(unbeaten.iter().map(|own| serde_json::json!(own.1)))
        );
    }
}

#[test]
fn stores_offer_their_best_part_of_the_best_range() {
    for seed in 0..20 {
        let market = Market::new(seed, 6, 3);
        let shared = Market { scenarios: market.scenarios[..1].to_vec(), ..Market::new(seed, 6, 3) };
        let store = |(index, own): (usize, &Vec<f64>)| {
            Store::new(index.to_string(), own.clone()).limits([Limit::count().at_most(2.0)])
        };
        let range = shared.builder().limit(Limit::count().at_most(3.0)).build().unwrap();
        let chain = Chain::new(range, market.scenarios.iter().enumerate().map(store).collect()).unwrap();

        let takings = |range: &[usize], store: usize| {
            let shelves = subsets(6).filter(|own| own.len() <= 2 && own.iter().all(|product| range.contains(product)));
            let best = greatest(shelves.map(|own| market.expected(store, &own, |product| market.revenues[product])));
            best * market.scenarios[store].iter().sum::<f64>()
        };
        let best = greatest(
            subsets(6).filter(|own| own.len() <= 3).map(|range| (0..3).map(|store| takings(&range, store)).sum()),
        );
        let plan = hyp_plan::plan(chain, &Request::default()).unwrap();
        assert!(close(plan.solution().objective().unwrap(), best / market.scenarios.iter().flatten().sum::<f64>()));
    }
}
