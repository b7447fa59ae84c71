//! Step-by-step construction of a problem.

use std::sync::Arc;

use ndarray::{ArrayView1, ArrayView2};

use crate::validate::validate;
use crate::{
    Affine, Constraint, DenominatorRule, Literal, Objective, Problem, ProblemError, Products, Ratio, RatioConstraint,
    RatioSum, Sense,
};

/// Collects the parts of a [`Problem`], and checks them all in [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    draft: Problem,
    fault: Option<ProblemError>,
}

impl ProblemBuilder {
    pub(crate) fn new(sense: Sense, variables: usize) -> Self {
        Self::from_draft(Problem {
            name: None,
            sense,
            variables,
            variable_names: None,
            products: Arc::default(),
            objective: RatioSum::default().into(),
            ratio_constraints: Arc::default(),
            constraints: Arc::default(),
            min_selected: None,
            max_selected: None,
            denominator_rule: DenominatorRule::default(),
        })
    }

    pub(crate) fn from_draft(draft: Problem) -> Self {
        Self { draft, fault: None }
    }

    /// Names the problem.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.draft.name = Some(name.into());
        self
    }

    /// Changes the direction of optimisation.
    pub fn sense(mut self, sense: Sense) -> Self {
        self.draft.sense = sense;
        self
    }

    /// Gives each variable a distinct name.
    pub fn variable_names(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.draft.variable_names = Some(Arc::new(names.into_iter().map(Into::into).collect()));
        self
    }

    /// Adds products of variables. With `n` variables, the coefficients of product `k` have the index `n + k`, in any numerator,
    /// denominator or constraint. Selections, names and the cardinality range speak of the variables alone.
    ///
    /// ```
    /// use hyp_core::{Affine, Literal, Problem, Ratio, Sense};
    ///
    /// // (1 + 4 x0 x1 − x0 (1 − x1)) / (2 + x0)
    /// let products = [[Literal::from(0), Literal::from(1)], [Literal::from(0), !Literal::from(1)]];
    /// let ratio = Ratio::new(Affine::sparse(1.0, [(2, 4.0), (3, -1.0)]), Affine::sparse(2.0, [(0, 1.0)]));
    /// let problem = Problem::builder(Sense::Maximize, 2).products(products).ratio(ratio).build()?;
    ///
    /// assert_eq!(problem.evaluate_exact(&[0, 1])?.to_string(), "5/3");
    /// assert_eq!(problem.evaluate(&[0])?.objective(), 0.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn products(
        mut self,
        products: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Literal>>>,
    ) -> Self {
        let own = Arc::make_mut(&mut self.draft.products);
        products.into_iter().for_each(|factors| own.push(factors.into_iter().map(Into::into)));
        self
    }

    pub(crate) fn with_products(mut self, products: Products) -> Self {
        self.draft.products = Arc::new(products);
        self
    }

    /// Adds a term to the objective.
    pub fn ratio(self, ratio: Ratio) -> Self {
        self.ratios([ratio])
    }

    /// Adds terms to the objective. A worst case takes none.
    pub fn ratios(mut self, ratios: impl IntoIterator<Item = Ratio>) -> Self {
        if let Objective::Sum(sum) = &mut self.draft.objective {
            append(&mut sum.ratios, ratios);
        } else if ratios.into_iter().next().is_some() {
            let cause = "the objective is a worst case, so each ratio belongs in one of its scenarios";
            self.fault.get_or_insert(ProblemError::new("ratios", cause));
        }
        self
    }

    /// Replaces the objective, with all the ratios that were added to it.
    pub fn objective(mut self, objective: impl Into<Objective>) -> Self {
        self.draft.objective = objective.into();
        self
    }

    /// Adds one ratio per row of the matrices. As in the paper, column 0 holds the constants and column `i + 1` the
    /// coefficients of variable `i`. Without `weights`, each ratio has weight 1.
    pub fn matrices(
        mut self,
        numerators: ArrayView2<'_, f64>,
        denominators: ArrayView2<'_, f64>,
        weights: Option<ArrayView1<'_, f64>>,
    ) -> Self {
        let (rows, columns) = (numerators.nrows(), self.draft.variables.saturating_add(1));
        for (place, shape) in [("numerators", numerators.dim()), ("denominators", denominators.dim())] {
            if shape != (rows, columns) {
                let cause = format!(
                    "the shape is {shape:?}, not {:?}: constants first, then one column per variable",
                    (rows, columns)
                );
                self.fault.get_or_insert(ProblemError::new(place, cause));
            }
        }
        if let Some(weights) = weights.filter(|weights| weights.len() != rows) {
            self.fault
                .get_or_insert(ProblemError::new("weights", format!("{} weights for {rows} ratios", weights.len())));
        }
        if self.fault.is_some() {
            return self;
        }
        let affine = |row: ArrayView1<'_, f64>| Affine::dense(row[0], row.iter().skip(1).copied());
        self.ratios((0..rows).map(|row| {
            Ratio::new(affine(numerators.row(row)), affine(denominators.row(row)))
                .with_weight(weights.map_or(1.0, |weights| weights[row]))
        }))
    }

    /// Adds a linear constraint.
    pub fn constraint(self, constraint: Constraint) -> Self {
        self.constraints([constraint])
    }

    /// Adds linear constraints.
    pub fn constraints(mut self, constraints: impl IntoIterator<Item = Constraint>) -> Self {
        append(&mut self.draft.constraints, constraints);
        self
    }

    /// Removes the linear constraints that `keep` turns down.
    pub fn retain_constraints(mut self, keep: impl FnMut(&Constraint) -> bool) -> Self {
        Arc::make_mut(&mut self.draft.constraints).retain(keep);
        self
    }

    /// Removes the constraints on sums of ratios that `keep` turns down.
    pub fn retain_ratio_constraints(mut self, keep: impl FnMut(&RatioConstraint) -> bool) -> Self {
        Arc::make_mut(&mut self.draft.ratio_constraints).retain(keep);
        self
    }

    /// Adds a constraint on a sum of ratios.
    pub fn ratio_constraint(self, constraint: RatioConstraint) -> Self {
        self.ratio_constraints([constraint])
    }

    /// Adds constraints on sums of ratios.
    pub fn ratio_constraints(mut self, constraints: impl IntoIterator<Item = RatioConstraint>) -> Self {
        append(&mut self.draft.ratio_constraints, constraints);
        self
    }

    /// Asks for at least `count` selected variables.
    pub fn at_least(mut self, count: usize) -> Self {
        self.draft.min_selected = Some(count);
        self
    }

    /// Allows at most `count` selected variables.
    pub fn at_most(mut self, count: usize) -> Self {
        self.draft.max_selected = Some(count);
        self
    }

    /// Asks for exactly `count` selected variables.
    pub fn exactly(self, count: usize) -> Self {
        self.at_least(count).at_most(count)
    }

    /// Sets which denominators are feasible. The default is [`DenominatorRule::Positive`].
    pub fn denominator_rule(mut self, rule: DenominatorRule) -> Self {
        self.draft.denominator_rule = rule;
        self
    }

    /// Checks the parts and returns the problem, or the first fault with its place.
    pub fn build(self) -> Result<Problem, ProblemError> {
        match self.fault {
            Some(fault) => Err(fault),
            None => validate(&self.draft).map(|()| self.draft),
        }
    }
}

fn append<T: Clone>(list: &mut Arc<Vec<T>>, items: impl IntoIterator<Item = T>) {
    let list = Arc::make_mut(list);
    if list.is_empty() {
        // Collecting takes over a vector's memory, where extending would hold its items twice.
        *list = items.into_iter().collect();
    } else {
        list.extend(items);
    }
}
