//! Feature selection on the Wisconsin diagnostic breast cancer data of Wolberg, Mangasarian, Street and Street.

use anyhow::{Context, Result, bail, ensure};
use hyp_core::{Affine, Constraint, ProblemBuilder, Ratio};

use crate::suites::forms::{count, link, most};
use crate::suites::sources::{Sources, finite};

const UCI: &str = "https://archive.ics.uci.edu/dataset/17/breast+cancer+wisconsin+diagnostic";

/// Each feature is cut at its quantiles into so many bins.
const BINS: usize = 5;

/// Mean relevance less mean redundancy, in mutual information `I` (mRMR). For a set `S` and the diagnosis `c`, that is
/// `Σ_{i, j ∈ S} (I(i, c) − I(i, j)) / |S|²`. After the features, each pair has a variable that stands for their product.
pub fn features(sources: &Sources) -> Result<ProblemBuilder> {
    let (diagnoses, features) = sources.read(UCI, "wdbc.data", read)?;
    let relevance: Vec<_> = features.iter().map(|feature| information(feature, &diagnoses)).collect();
    let term = |first: usize, second: usize| relevance[first] - information(&features[first], &features[second]);
    let mut gains: Vec<_> = (0..features.len()).map(|feature| term(feature, feature)).collect();
    let mut rows = vec![count(0..features.len()).at_least(1.0)];
    for first in 0..features.len() {
        for second in first + 1..features.len() {
            let both = gains.len();
            gains.push(term(first, second) + term(second, first));
            let forced = Constraint::sparse([(first, 1.0), (second, 1.0), (both, -1.0)]).at_most(1.0);
            rows.extend([link(both, first), link(both, second), forced]);
        }
    }
    let square = Affine::dense(0.0, (0..gains.len()).map(|at| if at < features.len() { 1.0 } else { 2.0 }));
    Ok(most(gains.len(), [Ratio::new(Affine::dense(0.0, gains), square)]).constraints(rows))
}

/// A line has an identifier, `M` or `B`, and the features. Returns the diagnoses, and each feature's bins.
fn read(text: &str) -> Result<(Vec<usize>, Vec<Vec<usize>>)> {
    let (mut diagnoses, mut columns) = (Vec::new(), Vec::new());
    for (line, words) in (1..).zip(text.lines()).filter(|(_, words)| !words.trim().is_empty()) {
        let [_, diagnosis @ ("M" | "B"), ref values @ ..] = words.split(',').map(str::trim).collect::<Vec<_>>()[..]
        else {
            bail!("line {line}: expected M or B, and then features");
        };
        if diagnoses.is_empty() {
            columns.resize(values.len(), Vec::new());
        }
        ensure!(values.len() == columns.len(), "line {line}: expected {} features, as above", columns.len());
        diagnoses.push(usize::from(diagnosis == "M"));
        for (column, word) in columns.iter_mut().zip(values) {
            column.push(finite(word).with_context(|| format!("line {line}"))?);
        }
    }
    ensure!(!columns.is_empty(), "it has no lines with features");
    Ok((diagnoses, columns.iter().map(|column| binned(column)).collect()))
}

/// A value's bin is the number of inner quantiles below it.
fn binned(values: &[f64]) -> Vec<usize> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let edges: Vec<_> = (1..BINS).map(|bin| sorted[bin * (sorted.len() - 1) / BINS]).collect();
    values.iter().map(|value| edges.partition_point(|edge| edge < value)).collect()
}

/// `I(a, b) = H(a) + H(b) − H(a, b)`, in nats.
fn information(first: &[usize], second: &[usize]) -> f64 {
    let joint: Vec<_> = first.iter().zip(second).map(|(first, second)| first * BINS + second).collect();
    entropy(first) + entropy(second) - entropy(&joint)
}

fn entropy(bins: &[usize]) -> f64 {
    let mut counts = [0_u32; BINS * BINS];
    bins.iter().for_each(|&bin| counts[bin] += 1);
    let shares = counts.iter().filter(|&&count| count > 0).map(|&count| f64::from(count) / bins.len() as f64);
    -shares.map(|share| share * share.ln()).sum::<f64>()
}
