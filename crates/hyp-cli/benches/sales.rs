//! The time and memory of `hyp fit sales` on a million simulated rows over 2,000 products, and its error.
//!
//! `cargo bench -p hyp-cli --bench sales`

mod usage;

use std::fs::{self, File};
use std::io::{BufWriter, Result, Write};

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use usage::{hyp, measure};

const PRODUCTS: usize = 2000;
const ROWS: usize = 1_000_000;

/// The share of the products that a period offers, and the number of segments.
const TILLS: [(f64, usize); 3] = [(0.5, 1), (0.01, 1), (0.5, 5)];

fn main() -> Result<()> {
    let (folder, mut random) = (tempfile::tempdir()?, Xoshiro256PlusPlus::seed_from_u64(0));
    println!("| On offer | Segments | In all | Median error of a weight |\n|---|---|---|---|");
    for (offered, segments) in TILLS {
        let sizes: Vec<f64> = (0..PRODUCTS).map(|_| random.random_range(-2.0..2.0_f64).exp()).collect();
        let total: f64 = sizes.iter().sum();
        let mut out = BufWriter::new(File::create(folder.path().join("sales.csv"))?);
        writeln!(out, "period,segment,product,units")?;
        let cells = (0..).flat_map(|group| (0..PRODUCTS).map(move |product| (group, product)));
        let mut offers = Xoshiro256PlusPlus::seed_from_u64(1);
        for (group, product) in cells.filter(|_| offers.random_bool(offered)).take(ROWS) {
            // A Poisson count: the arrivals within a time that is in proportion to the weight.
            let (mut left, mut units) = (5.0 * sizes[product], -1);
            while left > 0.0 {
                (left, units) = (left + (1.0 - random.random::<f64>()).ln(), units + 1);
            }
            writeln!(out, "week {},s{},{product},{units}", group / segments, group % segments)?;
        }
        out.flush()?;
        let usage = measure(
            hyp().current_dir(&folder).args("fit sales sales.csv --market-share 0.5 --output fit.json".split(' ')),
        )?;
        let fit: Value = serde_json::from_slice(&fs::read(folder.path().join("fit.json"))?)?;
        let error = |place: usize| {
            let product: usize = fit["products"][place].as_str()?.parse().ok()?;
            Some((fit["segments"][0]["weights"][place].as_f64()? * total / sizes[product] - 1.0).abs())
        };
        let mut errors: Vec<f64> = (0..PRODUCTS).map(|place| error(place).expect("a hyp-fit/1")).collect();
        errors.sort_by(f64::total_cmp);
        println!("| {}% | {segments} | {usage} | {:.1}% |", 100.0 * offered, 100.0 * errors[PRODUCTS / 2]);
    }
    Ok(())
}
