//! Which parts of the solver are in use. Tests switch them on one at a time.

use crate::bounds::Kind;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Techniques {
    pub one_hot: bool,
    pub merge: bool,
    pub monotone: bool,
    pub components: bool,
    pub dominance: bool,
    pub enumeration: bool,
    /// The bound to use wherever it applies, ahead of the usual order.
    pub bound: Option<Kind>,
}

impl Techniques {
    pub const ALL: Self = Self {
        one_hot: true,
        merge: true,
        monotone: true,
        components: true,
        dominance: true,
        enumeration: true,
        bound: None,
    };

    /// Without the rules that drop all optima but one.
    pub fn keeping_every_selection(self) -> Self {
        Self { monotone: false, components: false, dominance: false, ..self }
    }
}
