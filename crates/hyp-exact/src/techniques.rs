//! Which parts of the solver are in use. Tests switch them on one at a time.

use crate::bounds::Kind;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Techniques {
    pub one_hot: bool,
    pub merge: bool,
    pub monotone: bool,
    pub components: bool,
    /// Whether the components are solved with no gap.
    pub exact_parts: bool,
    pub dominance: bool,
    pub enumeration: bool,
    /// Whether the tree may use all of the pool's threads.
    pub threads: bool,
    /// The search gives up once it has about this many nodes.
    pub most_nodes: u64,
    /// The bound to use wherever it applies, ahead of the usual order.
    pub bound: Option<Kind>,
    /// Whether each step of the proof is checked against every feasible selection.
    #[cfg(test)]
    pub audit: bool,
    /// Replaces the chosen multipliers of scenarios and limits by random ones from this seed.
    #[cfg(test)]
    pub random_multipliers: Option<u64>,
    /// Whether a node goes through the sieve wherever that is valid, whatever it costs.
    #[cfg(test)]
    pub forces_sieve: bool,
}

impl Techniques {
    pub const ALL: Self = Self {
        one_hot: true,
        merge: true,
        monotone: true,
        components: true,
        exact_parts: false,
        dominance: true,
        enumeration: true,
        threads: true,
        most_nodes: u64::MAX,
        bound: None,
        #[cfg(test)]
        audit: false,
        #[cfg(test)]
        random_multipliers: None,
        #[cfg(test)]
        forces_sieve: false,
    };

    /// Without the rules that drop all optima but one.
    pub fn keeping_every_selection(self) -> Self {
        Self { monotone: false, components: false, ..self }
    }
}
