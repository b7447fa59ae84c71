//! Merges exclusions that overlap into one row: three pairs on three variables become "at most one of the three".
//!
//! Each exclusion is extended greedily to a maximal clique of the conflict graph. See Atamtürk, Nemhauser and
//! Savelsbergh, "Conflict graphs in solving integer programming problems" (2000).

use crate::Row;

/// Merging stops after reading so many entries for each entry of the exclusions.
const WORK_PER_ENTRY: usize = 200;

struct Conflicts<'a> {
    rows: &'a [Row],
    /// For each variable, the exclusions that hold it.
    exclusions: Vec<Vec<usize>>,
    /// `marks[v] == mark` says that `v` conflicts with the variable last looked at.
    marks: Vec<usize>,
    mark: usize,
    work: usize,
}

pub(crate) fn merge_exclusions(rows: &mut Vec<Row>, variables: usize) {
    let is_exclusion = |row: &Row| row.coefficients.len() > 1 && row.allows_at_most_one();
    let seeds: Vec<usize> = (0..rows.len()).filter(|&index| is_exclusion(&rows[index])).collect();
    if seeds.len() < 2 {
        return;
    }
    let mut conflicts =
        Conflicts { rows, exclusions: vec![Vec::new(); variables], marks: vec![0; variables], mark: 0, work: 0 };
    for &index in &seeds {
        rows[index].variables().for_each(|variable| conflicts.exclusions[variable].push(index));
    }
    let budget = WORK_PER_ENTRY * conflicts.exclusions.iter().map(Vec::len).sum::<usize>();
    let (mut cliques, mut is_covered) = (Vec::new(), vec![false; rows.len()]);
    for &seed in &seeds {
        if is_covered[seed] || conflicts.work > budget {
            continue;
        }
        let Some(clique) = conflicts.extended(&rows[seed]) else { continue };
        for &index in clique.variables().flat_map(|variable| &conflicts.exclusions[variable]) {
            is_covered[index] |= rows[index].variables().all(|variable| clique.contains(variable));
            conflicts.work += 1;
        }
        cliques.push(clique);
    }
    // A covered row goes if it says no more than "at most one".
    let mut is_covered = is_covered.into_iter();
    rows.retain(|row| !(is_covered.next() == Some(true) && row.is_count() && row.lower <= 0.0 && row.upper == 1.0));
    rows.extend(cliques);
}

impl Conflicts<'_> {
    /// A clique that holds the exclusion and more.
    fn extended(&mut self, seed: &Row) -> Option<Row> {
        let mut members: Vec<usize> = seed.variables().collect();
        let neighbours = self.exclusions[members[0]].iter().flat_map(|&index| self.rows[index].variables());
        let mut candidates: Vec<usize> = neighbours.filter(|&variable| !seed.contains(variable)).collect();
        self.work += 8 * candidates.len();
        candidates.sort_unstable();
        candidates.dedup();
        members[1..].iter().for_each(|&member| self.keep_conflicting(&mut candidates, member));
        while let Some(member) = candidates.pop() {
            members.push(member);
            self.keep_conflicting(&mut candidates, member);
        }
        members.sort_unstable();
        let is_larger = members.len() > seed.coefficients.len();
        is_larger.then(|| Row::new(members.into_iter().map(|member| (member, 1.0)), f64::NEG_INFINITY, 1.0))
    }

    fn keep_conflicting(&mut self, candidates: &mut Vec<usize>, member: usize) {
        if candidates.is_empty() {
            return;
        }
        self.mark += 1;
        for variable in self.exclusions[member].iter().flat_map(|&index| self.rows[index].variables()) {
            self.marks[variable] = self.mark;
            self.work += 1;
        }
        candidates.retain(|&candidate| self.marks[candidate] == self.mark);
    }
}
