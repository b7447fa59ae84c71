//! Variables that need another.

use crate::Row;

/// The follower is selected only if the leader is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub follower: usize,
    pub leader: usize,
}

/// One side of a row, as `Σ a_j y_j − relief · x ≤ limit` with positive `a_j` and `relief`.
struct Gate {
    opener: usize,
    relief: f64,
    limit: f64,
    others: Vec<(usize, f64)>,
    /// Whether the row's other side holds for every selection.
    is_whole_row: bool,
}

impl Gate {
    fn sides(row: &Row) -> impl Iterator<Item = Self> {
        let (low, high) = row.span();
        let sides = [(1.0, row.upper, row.lower <= low), (-1.0, -row.lower, row.upper >= high)];
        sides.into_iter().filter_map(|(sign, limit, is_whole_row)| {
            let terms = || row.coefficients.iter().map(|&(variable, value)| (variable, sign * value));
            let mut negative = terms().filter(|&(_, value)| value < 0.0);
            let (opener, value) = negative.next().filter(|_| negative.next().is_none())?;
            let others = terms().filter(|&(variable, _)| variable != opener).collect();
            Some(Self { opener, relief: -value, limit, others, is_whole_row })
        })
    }

    fn total(&self) -> f64 {
        self.others.iter().map(|&(_, value)| value).sum()
    }

    /// Those that alone break the limit without the opener.
    fn links(&self) -> impl Iterator<Item = Link> {
        let followers = self.others.iter().filter(|&&(_, value)| value > self.limit);
        followers.map(|&(follower, _)| Link { follower, leader: self.opener })
    }

    fn is_only_links(&self) -> bool {
        self.is_whole_row
            && self.limit >= 0.0
            && self.links().count() == self.others.len()
            && self.total() - self.relief <= self.limit
    }
}

impl Link {
    /// The link that a row states, if that is all it does and it is one of a structure's rows.
    pub fn stated_by(row: &Row) -> Option<Self> {
        let is_plain = row.upper == 0.0 && row.lower < -1.0;
        match row.coefficients[..] {
            [(follower, 1.0), (leader, -1.0)] | [(leader, -1.0), (follower, 1.0)] if is_plain => {
                Some(Self { follower, leader })
            }
            _ => None,
        }
    }

    fn row(self) -> Row {
        let mut coefficients = [(self.follower, 1.0), (self.leader, -1.0)];
        coefficients.sort_unstable_by_key(|&(variable, _)| variable);
        Row { coefficients: coefficients.into(), lower: -2.0, upper: 0.0 }
    }
}

/// Finds the links, and gives each a row of its own. `Σ y ≤ M x` relaxes far worse than each `y ≤ x`.
pub(crate) fn take_apart(rows: &mut Vec<Row>) -> Vec<Link> {
    let mut links = Vec::new();
    rows.retain(|row| {
        if let Some(link) = Link::stated_by(row) {
            links.push(link);
            return false;
        }
        let mut says_more = true;
        for gate in Gate::sides(row).filter(|gate| !gate.others.is_empty()) {
            links.extend(gate.links());
            says_more &= !gate.is_only_links();
        }
        says_more
    });
    links.sort_unstable();
    links.dedup();
    links.shrink_to_fit();
    rows.reserve_exact(links.len());
    rows.extend(links.iter().map(|link| link.row()));
    links
}
