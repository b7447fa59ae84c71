//! Union and find.

/// Each variable's parent, in a forest with one tree per set.
#[derive(Clone, Debug)]
pub struct DisjointSets(Vec<usize>);

impl DisjointSets {
    pub fn new(variables: usize) -> Self {
        Self((0..variables).collect())
    }

    /// The variable that stands for the set.
    pub fn find(&mut self, mut variable: usize) -> usize {
        while self.0[variable] != variable {
            self.0[variable] = self.0[self.0[variable]];
            variable = self.0[variable];
        }
        variable
    }

    /// Makes one set of those that hold `variables`.
    pub fn join(&mut self, variables: impl IntoIterator<Item = usize>) {
        let mut variables = variables.into_iter();
        let Some(first) = variables.next().map(|variable| self.find(variable)) else { return };
        for variable in variables {
            let other = self.find(variable);
            self.0[other] = first;
        }
    }
}
