//! Which techniques the solver uses, and the thresholds at which it changes between them.

use std::time::Duration;

macro_rules! techniques {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A part of the solver that can be switched off. The answer stays true without it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Technique {
            $($(#[$doc])* $variant,)*
        }

        impl Technique {
            /// Every technique.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in results and benchmarks.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

techniques! {
    /// Bringing the problem to one form.
    Presolve = "presolve",
    /// Writing the variables that only follow others as products of those.
    Followers = "followers",
    /// The tree in which products have no variables of their own. It serves if they are too many, even if it is switched off.
    Products = "products",
    /// Searching in turns with that tree, with a variable and rows for each product.
    Rows = "rows",
    /// The bound by a sum of squares, for a ratio of quadratic forms.
    Squares = "squares",
    /// Treating a ratio as linear if at most one of its variables can be selected.
    OneChoice = "one-choice",
    /// Adding up the ratios that have proportional denominators.
    Merging = "merging",
    /// Fixing the variables that always help or always hurt.
    Monotone = "monotone",
    /// Ordering the variables that differ only in their numerators.
    Dominance = "dominance",
    /// Solving apart the parts that at most a count ties together.
    Parts = "parts",
    /// The bound for blocks under one leading block.
    Blocks = "blocks",
    /// The bound of a linear program.
    Linear = "linear",
    /// Dinkelbach's method.
    SingleRatio = "single-ratio",
    /// Kelley's cutting planes, from each ratio's own estimator.
    Cuts = "cuts",
    /// The tangent bound for maximum capture.
    Capture = "capture",
    /// Lagrangian decomposition into tables.
    Decomposition = "decomposition",
    /// The tangent bound for products with a revenue.
    Revenue = "revenue",
    /// The conic bound.
    Cone = "cone",
    /// The conic bound for all counts at once.
    Chords = "chords",
    /// The conic bound with one diagonal for all ratios.
    Diagonal = "diagonal",
    /// McCormick's bound. It serves when nothing else does, even if it is switched off.
    Boxes = "boxes",
    /// Giving a weak bound of their own to the few ratios that a strong one does not fit.
    Strays = "strays",
    /// Newton steps in the capture bound.
    Newton = "newton",
    /// Merging similar customers in the capture bound.
    Clusters = "clusters",
    /// Cuts for a ratio of one load under a choice of options.
    ChoiceCuts = "choice-cuts",
    /// Cuts for scenarios and for limits on ratios.
    SideCuts = "side-cuts",
    /// Choosing the multipliers of scenarios and limits.
    Mixing = "mixing",
    /// Branching on the count, in the cone.
    CountSplits = "count-splits",
    /// Branching on a shortfall, in the cone.
    ShortfallSplits = "shortfall-splits",
    /// Trying branches in the master.
    StrongBranching = "strong-branching",
    /// Trying every selection of a small node, or of the problem once the tree has cost as much.
    Enumeration = "enumeration",
    /// Enumerating through tables of bits.
    Sieve = "sieve",
}

/// How the solver goes about its search. It is no public interface, and may change in any release.
///
/// *Work* is counted from the sizes of what is read, in units of about a nanosecond.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    /// One bit for each technique that is switched off.
    pub(crate) off: u64,
    /// The bound to lead with wherever it applies, ahead of the usual order.
    pub(crate) leader: Option<Technique>,
    /// Whether the search may use all of the pool's threads.
    pub(crate) uses_threads: bool,
    /// Whether independent parts are solved with no gap.
    pub(crate) has_exact_parts: bool,
    /// The search gives up once it has about this many nodes, or has done this much work.
    pub(crate) most_nodes: u64,
    pub(crate) most_work: f64,

    /// A node is enumerated if that takes at most this work.
    pub leaf_work: f64,
    /// Among products, a node is enumerated if that takes at most this multiple of the work of bounding it.
    pub product_leaves: f64,
    /// That tree and the one with rows take turns. The first is this long for a small problem.
    pub first_turn: Duration,
    /// The whole problem is enumerated once the search has done this multiple of the work that it would take.
    pub enumeration_delay: f64,
    /// A search that ends within this work tries no second bound, and does not solve parts under a count.
    pub grace_work: f64,
    /// So many open nodes come before a second bound is first tried, unless one has a wide gap.
    pub nodes_before_challenges: u32,
    /// The share of a node's gap that a second bound must remove to take over from the cone, which gains more from each branch.
    pub share_to_win: f64,
    /// With fewer fractional variables, in all or for each ratio, the cone branches on variables alone.
    pub fewest_fractional: (usize, usize),
    /// A market of up to this many customers stays in a core's cache, and is not clustered.
    pub largest_unclustered: usize,
    /// Subgradient steps are quicker on small trees, so a thread takes Newton's only after this many nodes.
    pub nodes_before_newton: f64,
    /// Shorter rounds of the tree are depth first.
    pub best_first_round: Duration,
    /// Past this, the search is depth first, which stops the open nodes from growing.
    pub most_open_bytes: usize,

    /// Whether each step of the proof is checked against every feasible selection.
    #[cfg(test)]
    pub(crate) audit: bool,
    /// Replaces the chosen multipliers of scenarios and limits by random ones from this seed.
    #[cfg(test)]
    pub(crate) random_multipliers: Option<u64>,
    /// Whether a node goes through the sieve wherever that is valid, whatever it costs.
    #[cfg(test)]
    pub(crate) forces_sieve: bool,
}

impl Parameters {
    /// What every solve uses unless a benchmark or a test says otherwise.
    pub const DEFAULT: Self = Self {
        off: 0,
        leader: None,
        uses_threads: true,
        has_exact_parts: false,
        most_nodes: u64::MAX,
        most_work: f64::INFINITY,
        leaf_work: 2e4,
        product_leaves: 128.0,
        first_turn: Duration::from_millis(20),
        enumeration_delay: 1.0,
        grace_work: 6e6,
        nodes_before_challenges: 16,
        share_to_win: 0.6,
        fewest_fractional: (10, 3),
        largest_unclustered: 4096,
        nodes_before_newton: 20.0,
        best_first_round: Duration::from_millis(50),
        most_open_bytes: 128 << 20,
        #[cfg(test)]
        audit: false,
        #[cfg(test)]
        random_multipliers: None,
        #[cfg(test)]
        forces_sieve: false,
    };

    /// Switches a technique off.
    #[must_use]
    pub const fn without(self, technique: Technique) -> Self {
        Self { off: self.off | 1 << technique as u64, ..self }
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        self.off >> technique as u64 & 1 == 0
    }

    /// For a search that serves another, on the thread that asks for it.
    pub(crate) fn nested(self) -> Self {
        Self {
            leader: None,
            uses_threads: false,
            most_nodes: u64::MAX,
            most_work: f64::INFINITY,
            #[cfg(test)]
            audit: false,
            ..self.without(Technique::Parts)
        }
    }
}
