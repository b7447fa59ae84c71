//! What each variable has become.

/// A variable's value, in terms of the new variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Image {
    Fixed(bool),
    Same(usize),
    Opposite(usize),
}

impl Image {
    pub fn negated_if(self, negates: bool) -> Self {
        match self {
            _ if !negates => self,
            Self::Fixed(value) => Self::Fixed(!value),
            Self::Same(new) => Self::Opposite(new),
            Self::Opposite(new) => Self::Same(new),
        }
    }
}

#[derive(Debug)]
pub(super) struct Images {
    /// One for each old variable.
    pub list: Vec<Image>,
    /// The number of new variables.
    pub variables: usize,
}

impl Images {
    pub fn merges_any(&self) -> bool {
        self.list.iter().filter(|image| !matches!(image, Image::Fixed(_))).count() > self.variables
    }

    /// This step and then the next, as one.
    pub fn then(self, next: &Self) -> Self {
        let image = |own| match own {
            Image::Fixed(_) => own,
            Image::Same(middle) => next.list[middle],
            Image::Opposite(middle) => next.list[middle].negated_if(true),
        };
        Self { list: self.list.into_iter().map(image).collect(), variables: next.variables }
    }

    /// The old variables that are selected when these new ones are.
    pub fn restore(&self, selected: &[usize]) -> Vec<usize> {
        let mut values = vec![false; self.variables];
        selected.iter().for_each(|&new| values[new] = true);
        let is_selected = |&old: &usize| match self.list[old] {
            Image::Fixed(value) => value,
            Image::Same(new) => values[new],
            Image::Opposite(new) => !values[new],
        };
        (0..self.list.len()).filter(is_selected).collect()
    }

    /// The new variables that are selected when these old ones, which ascend, are.
    pub fn project(&self, selected: &[usize]) -> Vec<usize> {
        let mut values = vec![false; self.variables];
        for (old, image) in self.list.iter().enumerate() {
            if let Image::Same(new) | Image::Opposite(new) = *image {
                values[new] = selected.binary_search(&old).is_ok() == matches!(image, Image::Same(_));
            }
        }
        (0..self.variables).filter(|&new| values[new]).collect()
    }
}
