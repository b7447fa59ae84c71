//! The time and memory of `hyp densest` on generated power-law graphs, reading the file included.
//!
//! `cargo bench -p hyp-cli --bench densest [-- EDGES...]`; the default is one and ten million edges.

mod usage;

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use usage::{hyp, measure};

const EDGES_PER_VERTEX: u64 = 5;

/// One of the `2 · edges` ends; ends 2e and 2e + 1 make edge e.
/// It is a function of its index, since memory held here would count towards the child's peak.
type Family = fn(end: u64, edges: u64) -> u64;

/// Chung and Lu's model with exponent 2.5. Its dense core is small, as in most real networks.
fn chung_lu(end: u64, edges: u64) -> u64 {
    ((edges / EDGES_PER_VERTEX) as f64 * SplitMix64::seed_from_u64(end).random::<f64>().powi(3)) as u64
}

/// Preferential attachment: each new vertex copies earlier ends. This is the hard case, since nearly the whole graph
/// is its densest subgraph and pruning removes nothing.
fn attachment(mut end: u64, _edges: u64) -> u64 {
    while end % 2 == 1 {
        end = SplitMix64::seed_from_u64(end).random_range(0..end);
    }
    end / (2 * EDGES_PER_VERTEX)
}

fn write_graph(path: &Path, family: Family, edges: u64) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    (0..edges).try_for_each(|edge| writeln!(file, "{}\t{}", family(2 * edge, edges), family(2 * edge + 1, edges)))?;
    file.flush()
}

fn main() -> Result<()> {
    let mut sizes: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if sizes.is_empty() {
        sizes = vec![1_000_000, 10_000_000];
    }
    let file = tempfile::NamedTempFile::new()?;
    println!("| Graph | Edges | Density | With arboricity |\n|---|---|---|---|");
    for (name, family) in [("Chung-Lu", chung_lu as Family), ("Preferential attachment", attachment)] {
        for &edges in &sizes {
            write_graph(file.path(), family, edges)?;
            print!("| {name} | {edges} |");
            for options in [&["--json"][..], &["--json", "--arboricity"]] {
                print!(" {} |", measure(hyp().arg("densest").arg(file.path()).args(options))?);
            }
            println!();
        }
    }
    Ok(())
}
