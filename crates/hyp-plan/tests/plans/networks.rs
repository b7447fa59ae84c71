//! The rules of a network plan against enumeration.

use hyp_plan::{Locate, Plan};
use rand::Rng;
use serde_json::json;

use crate::{close, objective, planned, seeded, subsets};

/// Five candidates, three open sites and two competitors.
const NEW: usize = 5;
const OWN: usize = 8;

struct Town {
    customers: Vec<[f64; 3]>,
    /// Each with its rent.
    sites: Vec<[f64; 3]>,
}

impl Town {
    fn new(seed: u64) -> Self {
        let mut random = seeded(seed);
        let mut places =
            |count| Vec::from_iter((0..count).map(|_| [10.0, 10.0, 100.0].map(|most| random.random_range(0.0..most))));
        Self { customers: places(12), sites: places(10) }
    }

    fn plan(&self, options: &str) -> Plan {
        let customers = String::from_iter(self.customers.iter().map(|[x, y, demand]| format!("\n{x},{y},{demand}")));
        let row = |(site, [x, y, rent]): (usize, &[f64; 3])| format!("\ns{site},{x},{y},{rent},{}", site >= NEW);
        let [own, rivals] =
            [0..OWN, OWN..10].map(|sites| String::from_iter(sites.map(|site| row((site, &self.sites[site])))));
        let files: crate::Files<'_> = &[
            ("c", &format!("x,y,demand{customers}")),
            ("s", &format!("name,x,y,rent,open{own}")),
            ("k", &format!("name,x,y,rent,open{rivals}")),
        ];
        planned::<Locate>(
            &format!("--customers c --sites s --competitors k --beta 0.4 --coordinates plane {options}"),
            files,
        )
        .unwrap()
    }

    fn volumes(&self, open: &[usize], reach: f64) -> [f64; 10] {
        let mut volumes = [0.0; 10];
        for home in &self.customers {
            let pull = |site: usize| {
                Some(distance(home, &self.sites[site]))
                    .filter(|&own| own <= reach)
                    .map_or(0.0, |own| (-0.4 * own).exp())
            };
            let total: f64 = open.iter().chain(&[8, 9]).map(|&site| pull(site)).sum();
            open.iter().filter(|_| total > 0.0).for_each(|&site| volumes[site] += home[2] * pull(site) / total);
        }
        volumes
    }
}

fn distance(one: &[f64; 3], other: &[f64; 3]) -> f64 {
    (one[0] - other[0]).hypot(one[1] - other[1])
}

#[test]
fn each_rule_alone_and_all_combined_equal_enumeration() {
    const RULES: [&str; 6] = [
        "--max-close 2",
        "--spacing 3",
        "--max-cannibalisation 25%",
        "--min-volume 55",
        "--max-distance 4",
        "--fixed-cost rent",
    ];
    let mut changed = [0; 6];
    for (seed, rules) in (0..2).flat_map(|round| (64 * round..).zip(subsets(6))) {
        let town = Town::new(seed);
        let best = |rules: &[usize]| {
            let (has, reach) = (|rule: usize| rules.contains(&rule), if rules.contains(&4) { 4.0 } else { f64::MAX });
            let today: f64 = town.volumes(&[5, 6, 7], reach).iter().sum();
            let value = |open: Vec<usize>| {
                let ((new, old), volumes) =
                    (open.split_at(open.partition_point(|&site| site < NEW)), town.volumes(&open, reach));
                let are_apart = new.iter().all(|&one| {
                    open.iter().all(|&other| one == other || distance(&town.sites[one], &town.sites[other]) >= 3.0)
                });
                let kept: f64 = old.iter().map(|&site| volumes[site]).sum();
                let holds =
                    [!old.is_empty(), are_apart, kept >= 0.75 * today, new.iter().all(|&site| volumes[site] >= 55.0)];
                let rent: f64 = if has(0) { &open[..] } else { new }.iter().map(|&site| town.sites[site][2]).sum();
                let is_allowed =
                    new.len() <= 2 && (has(0) || old.len() == 3) && (0..4).all(|rule| holds[rule] || !has(rule));
                is_allowed.then(|| volumes.iter().sum::<f64>() - if has(5) { rent } else { 0.0 })
            };
            subsets(OWN).filter_map(value).fold(f64::MIN, f64::max)
        };
        let plan =
            town.plan(&format!("--max-open 2 {}", Vec::from_iter(rules.iter().map(|&rule| RULES[rule])).join(" ")));
        assert!(
            close(objective(&plan), best(&rules)) && plan.solution().status() == hyp::Status::Optimal,
            "seed {seed}: {rules:?}"
        );
        for &rule in &rules {
            changed[rule] +=
                usize::from(best(&Vec::from_iter(rules.iter().copied().filter(|&own| own != rule))) != best(&rules));
        }
    }
    assert!(changed.iter().all(|&count| count >= 5), "{changed:?}");
}

#[test]
fn a_relocation_is_measured_against_the_network_as_it_stands() {
    let town = Town::new(1);
    let plan = town.plan("--open 1 --close 1 --compare s0");
    let (keys, total) = (plan.to_json(), |open: &[usize]| town.volumes(open, f64::MAX).iter().sum::<f64>());
    let moves = subsets(OWN).filter(|own| own.len() == 3 && own[0] < NEW && own[1] >= NEW);
    assert!(close(objective(&plan), moves.map(|own| total(&own)).fold(0.0, f64::max)));
    assert!(close(
        keys["existing"].as_array().unwrap().iter().map(|own| own["before"].as_f64().unwrap()).sum(),
        total(&[5, 6, 7])
    ));
    assert!(close(keys["compare"]["objective"].as_f64().unwrap(), total(&[0, 5, 6, 7])));
    assert_eq!(keys["compare"]["broken_limits"], json!(["close exactly 1 site"]));
}

#[test]
fn the_rules_take_part_in_conflicts_and_frontiers() {
    let keys = Town::new(2).plan("--keep s1 --max-cannibalisation 0.1% --max-open 3").to_json();
    assert_eq!(keys["conflict"]["limits"], json!(["keep s1", "the open sites lose at most 0.1% of their demand"]));
    let plan = Town::new(2).plan("--min-volume 55 --spacing 2 --frontier count");
    let points = plan.to_json()["frontier"]["points"].as_array().unwrap().clone();
    let volumes = |own: &serde_json::Value| {
        let new =
            Vec::from_iter(own["selected"].as_array().unwrap().iter().map(|site| site.as_u64().unwrap() as usize));
        let all = Town::new(2).volumes(&[&new[..], &[5, 6, 7]].concat(), f64::MAX);
        new.into_iter().map(move |site| all[site])
    };
    assert!(points.len() > 1 && points.iter().flat_map(volumes).all(|own| own >= 55.0));
}

#[test]
fn real_sales_scale_the_forecasts_and_like_limits_share_a_line() {
    let plots = String::from_iter((0..12).map(|site| format!("\nn{site},1,0,no,,p{}", site / 2)));
    let files: crate::Files<'_> = &[
        ("c", &"x,y,demand\n0,0,100"),
        ("s", &format!("name,x,y,open,sales,plot\nold,1,0,yes,600,{plots}")),
        ("k", &"x,y\n0,1"),
    ];
    let plan =
        planned::<Locate>("--customers c --sites s --competitors k --beta 1 --open 1 --max-per plot=1", files).unwrap();
    let keys = plan.to_json();
    assert!(
        close(objective(&plan), 800.0)
            && close(keys["sales_scale"].as_f64().unwrap(), 12.0)
            && close(keys["existing"][0]["forecast"].as_f64().unwrap(), 400.0)
    );
    assert!(plan.to_text().contains("at most 1 site for each plot  1 of 6 at the limit"));
}
