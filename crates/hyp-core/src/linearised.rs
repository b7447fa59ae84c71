//! A problem over other columns, and the one in which each product is a variable of its own.

use std::collections::HashSet;

use crate::limits::MAX_CONSTRAINTS;
use crate::{
    Affine, Constraint, Literal, Objective, Problem, ProblemBuilder, ProblemError, Ratio, RatioConstraint, RatioSum,
};

impl Problem {
    /// The same problem without products. The variables come first, and then one for each product, which linear constraints tie
    /// to its factors. The error is for more constraints than the limit.
    pub fn linearised(&self) -> Result<Self, ProblemError> {
        if self.products.is_empty() {
            return Ok(self.clone());
        }
        let rows = self.products.total_factors() + self.products.len();
        if rows > MAX_CONSTRAINTS {
            let cause =
                format!("tying them to their factors takes {rows} constraints, above the limit of {MAX_CONSTRAINTS}");
            return Err(ProblemError::new("products", cause));
        }
        let widened = |form: &Affine| match form.as_dense() {
            Some(values) if values.len() < self.columns() => Affine::sparse(form.constant(), form.terms()),
            _ => form.clone(),
        };
        let ties = (self.variables..).zip(self.products.iter()).flat_map(|(column, factors)| ties(column, factors));
        let builder = self.rewritten(self.columns(), self.constraints(), widened);
        let builder = builder.constraints(self.cardinality_rows()).constraints(ties);
        let names = self.variable_names().map(|names| self.column_names(names));
        names.into_iter().fold(builder, ProblemBuilder::variable_names).build()
    }

    /// A problem over other variables, with the `rows` and all of this one's ratios rewritten. It has no cardinality range.
    #[doc(hidden)]
    pub fn rewritten<'a>(
        &self,
        variables: usize,
        rows: impl IntoIterator<Item = &'a Constraint>,
        rewrite: impl Fn(&Affine) -> Affine,
    ) -> ProblemBuilder {
        let ratio = |own: &Ratio| {
            let ratio = Ratio::new(rewrite(own.numerator()), rewrite(own.denominator())).with_weight(own.weight());
            own.name().into_iter().fold(ratio, Ratio::with_name)
        };
        let sum = |own: &RatioSum| {
            own.name().into_iter().fold(RatioSum::new(own.ratios().iter().map(ratio)), RatioSum::with_name)
        };
        let limited = |own: &RatioConstraint| {
            let limited = own.min().into_iter().fold(sum(own.sum()).into(), RatioConstraint::at_least);
            own.max().into_iter().fold(limited, RatioConstraint::at_most)
        };
        let objective = match &self.objective {
            Objective::Sum(own) => sum(own).into(),
            Objective::WorstCase(scenarios) => Objective::worst_of(scenarios.iter().map(sum)),
        };
        let builder = Self::builder(self.sense, variables)
            .objective(objective)
            .denominator_rule(self.denominator_rule)
            .constraints(rows.into_iter().map(|row| row.with_coefficients(rewrite(row.coefficients()))))
            .ratio_constraints(self.ratio_constraints.iter().map(limited));
        self.name().into_iter().fold(builder, ProblemBuilder::name)
    }

    /// The cardinality range as constraints, for a problem that has more variables.
    #[doc(hidden)]
    pub fn cardinality_rows(&self) -> impl Iterator<Item = Constraint> + use<> {
        let (least, most) = self.cardinality().into_inner();
        let count = || Constraint::sparse((0..self.variables).map(|variable| (variable, 1.0)));
        let lower = (least > 0).then(|| count().at_least(least as f64));
        lower.into_iter().chain((most < self.variables).then(|| count().at_most(most as f64)))
    }

    /// Names a product `a*b`, with its number added if that is taken.
    fn column_names(&self, names: &[String]) -> Vec<String> {
        let mut taken: HashSet<String> = names.iter().cloned().collect();
        let spelled = |factor: &Literal| match &names[factor.variable()] {
            name if factor.value() => name.clone(),
            name => format!("(1-{name})"),
        };
        let product_names = self.products.iter().enumerate().map(|(index, factors)| {
            let mut name = factors.iter().map(spelled).collect::<Vec<_>>().join("*");
            while !taken.insert(name.clone()) {
                name = format!("{name}#{index}");
            }
            name
        });
        names.iter().cloned().chain(product_names).collect()
    }
}

/// `y ≤ f` for each factor `f`, and `y ≥ Σ f − (k − 1)`.
fn ties(column: usize, factors: &[Literal]) -> impl Iterator<Item = Constraint> {
    // A factor is `slope · x + offset`.
    let slope = |factor: &Literal| if factor.value() { 1.0 } else { -1.0 };
    let offset = |factor: &Literal| f64::from(!factor.value());
    let each = move |factor: &Literal| {
        Constraint::sparse([(factor.variable(), -slope(factor)), (column, 1.0)]).at_most(offset(factor))
    };
    let all =
        Constraint::sparse(factors.iter().map(|factor| (factor.variable(), slope(factor))).chain([(column, -1.0)]));
    let most = factors.len() as f64 - 1.0 - factors.iter().map(offset).sum::<f64>();
    factors.iter().map(each).chain([all.at_most(most)])
}
