//! The time to a proof under each rule of a network plan, and product lines from designs that are too large to list.
//!
//! `cargo bench -p hyp-cli --bench advice [-- JOBS...]`, where the jobs are `sites` and `lines`.

mod tables;
mod usage;

use std::io::Result;

use rand::Rng;

use tables::{LOCATE, Scratch, cells, is_wanted};
use usage::{Usage, hyp, measure};

const RULES: [&str; 7] = [
    "--open 5",
    "--open 5 --close 2",
    "--open 5 --spacing 4",
    "--open 5 --max-cannibalisation 10%",
    "--open 5 --min-volume 2500",
    "--open 5 --max-distance 5",
    "--open 5 --max-close 2 --spacing 3 --max-cannibalisation 25% --max-distance 8",
];

const RESPONDENTS: usize = 1000;
const PRODUCTS: usize = 5;

fn main() -> Result<()> {
    if is_wanted("sites") {
        println!("| Rule | Seed | In all | Status | Demand |\n|---|---|---|---|---|");
        for (rule, seed) in RULES.into_iter().flat_map(|rule| (0..3).map(move |seed| (rule, seed))) {
            let mut own = Scratch::new(seed)?;
            own.market([500, 60, 6, 10], 20.0, 0)?;
            let (usage, result) = (run(&own, &format!("{LOCATE} --beta 0.5 --time-limit 10 {rule}"))?, own.result()?);
            println!(
                "| `{rule}` | {seed} | {usage} | {} | {:.0} |",
                result["status"],
                result["objective"].as_f64().unwrap_or(f64::NAN)
            );
        }
    }
    if is_wanted("lines") {
        println!("| Attributes × levels | Goal | In all | Value | Greedy and swaps | Gap |\n|---|---|---|---|---|---|");
        let jobs = [(8, 4, "share"), (8, 4, "profit"), (12, 5, "share"), (12, 5, "profit")];
        // A child's peak memory counts this process's, so the references are computed after all the runs.
        let rows = jobs
            .into_iter()
            .map(|(attributes, levels, goal)| line(attributes, levels, goal))
            .collect::<Result<Vec<_>>>()?;
        rows.into_iter().for_each(|row| println!("{}", row()));
    }
    Ok(())
}

fn run(own: &Scratch, line: &str) -> Result<Usage> {
    measure(hyp().current_dir(&own.folder).args(line.split(' ')).args(["--threads", "2", "--output", "result.json"]))
}

/// The last attribute is the price. Each respondent's worths scatter about a common mean, and not buying is as good as a fair product.
fn line(attributes: usize, levels: usize, goal: &'static str) -> Result<impl FnOnce() -> String> {
    let (mut own, count) = (Scratch::new(0)?, attributes * levels);
    let price = move |at: usize| (at / levels == attributes - 1).then(|| 100 + 25 * (at % levels));
    let level = |at: usize| price(at).map_or(format!("a{}-{}", at / levels, at % levels), |own| own.to_string());
    let costs = Vec::from_iter(
        (0..count).map(|at| if price(at).is_some() { 0.0 } else { f64::from(own.random.random_range(0..10)) }),
    );
    let means =
        Vec::from_iter((0..count).map(|at| price(at).map_or(0.1 * costs[at], |own| -0.02 * (own - 100) as f64)));
    let worths = Vec::from_iter(
        (0..RESPONDENTS).map(|_| Vec::from_iter(means.iter().map(|mean| mean + own.random.random_range(-1.5..1.5)))),
    );
    let none = 0.8 * attributes as f64;
    own.table("levels.csv", "attribute,level,cost", count, |at, _| {
        format!("{},{},{}", price(at).map_or(format!("a{}", at / levels), |_| "price".into()), level(at), costs[at])
    })?;
    own.table("worths.csv", &format!("none{}", cells(count, level)), RESPONDENTS, |row, _| {
        format!("{none}{}", cells(count, |at| worths[row][at]))
    })?;
    let (usage, result) = (
        run(
            &own,
            &format!("conjoint --part-worths worths.csv --levels levels.csv --products {PRODUCTS} --goal {goal}"),
        )?,
        own.result()?,
    );
    let product = move |index: usize| {
        let parts = Vec::from_iter(
            (0..attributes).map(|at| at * levels + index / levels.pow((attributes - 1 - at) as u32) % levels),
        );
        let margin: f64 = parts.iter().map(|&at| price(at).unwrap_or(0) as f64 - costs[at]).sum();
        let weights = worths.iter().map(|own| (parts.iter().map(|&at| own[at]).sum::<f64>() - none).exp()).collect();
        (if goal == "share" { 1.0 } else { margin }, weights)
    };
    let all = levels.pow(attributes as u32);
    let [value, gap] = ["objective", "gap"].map(|key| result[key].as_f64().unwrap_or(f64::NAN));
    Ok(move || {
        let reference =
            (all < 100_000).then(|| format!("{:.5}", greedy_and_swaps(&Vec::from_iter((0..all).map(product)), levels)));
        format!(
            "| {attributes} × {levels} | {goal} | {usage} | {value:.5} | {} | {:.0}% |",
            reference.unwrap_or_default(),
            100.0 * gap
        )
    })
}

/// The value that they reach over all products, each a margin and its weights. So many neighbours are one design's `prices`.
fn greedy_and_swaps(products: &[(f64, Vec<f64>)], prices: usize) -> f64 {
    let (mut line, mut value, mut idle) = (Vec::<usize>::new(), 0.0, 0);
    while idle < PRODUCTS {
        line.drain(..usize::from(line.len() == PRODUCTS));
        let sums = |at: usize| {
            line.iter().fold((0.0, 1.0), |sums, &own| {
                (sums.0 + products[own].0 * products[own].1[at], sums.1 + products[own].1[at])
            })
        };
        let sums = Vec::from_iter((0..RESPONDENTS).map(sums));
        let with = |(margin, weights): &(f64, Vec<f64>)| {
            sums.iter().zip(weights).map(|(sums, own)| (sums.0 + margin * own) / (sums.1 + own)).sum::<f64>()
        };
        let free = (0..products.len()).filter(|own| line.iter().all(|other| other / prices != own / prices));
        let (best, own) = free
            .map(|own| (with(&products[own]) / RESPONDENTS as f64, own))
            .fold((0.0, 0), |best, own| if own.0 > best.0 { own } else { best });
        (idle, value) = (if best > value * (1.0 + 1e-12) { 0 } else { idle + 1 }, best);
        line.push(own);
    }
    value
}
