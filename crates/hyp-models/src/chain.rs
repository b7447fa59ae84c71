//! Several stores, each of which offers some of one shared range.

use hyp_core::internal::memory;
use hyp_core::limits::MAX_VARIABLES;
use hyp_core::{Affine, Constraint, Problem, ProblemError, Ratio, Sense};

use crate::check::{Domain, check_indices, check_length};
use crate::{Assortment, Limit, Measure};

/// About what the name and the link of a product in a store take.
const VARIABLE_BYTES: usize = 250;

/// One store of a [`Chain`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Store {
    name: String,
    customers: Vec<f64>,
    limits: Vec<Limit>,
}

impl Store {
    /// A store with so many customers in each segment.
    pub fn new(name: impl Into<String>, customers: impl IntoIterator<Item = f64>) -> Self {
        Self { name: name.into(), customers: customers.into_iter().collect(), limits: Vec::new() }
    }

    /// Adds limits on what this store offers.
    pub fn limits(mut self, limits: impl IntoIterator<Item = Limit>) -> Self {
        self.limits.extend(limits);
        self
    }

    /// The store's name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// What one store offers and sells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shelf {
    /// The products, ascending.
    pub offered: Vec<usize>,
    /// The store's part of the chain's customers.
    pub share: f64,
    /// The expected revenue per customer of this store.
    pub revenue: f64,
    /// For each product, the probability that one of its customers buys it.
    pub purchase_probabilities: Vec<f64>,
}

/// Which products to carry, and which of those to offer in each store, for the most revenue per customer of the chain.
///
/// With `n` products, variable `i` of its [`problem`](Self::problem) puts product `i` in the range, and variable
/// `(s + 1) n + i` offers it in store `s`.
#[derive(Clone, Debug)]
pub struct Chain {
    assortment: Assortment,
    stores: Vec<Store>,
    limits: Vec<Limit>,
    problem: Problem,
}

impl Chain {
    /// The assortment gives the products, the segments' preferences and the limits on the range. Its shares count for nothing.
    pub fn new(assortment: Assortment, stores: Vec<Store>) -> Result<Self, ProblemError> {
        let (products, measures) = (assortment.revenues().len(), assortment.measures());
        if *measures.goal() != Measure::Yield.into() || measures.yields().len() > 1 {
            return Err(ProblemError::new(
                "stores",
                "several stores are planned for revenue alone, with no other goal and no scenarios",
            ));
        }
        let variables = products.saturating_mul(stores.len() + 1);
        if variables > MAX_VARIABLES {
            return Err(ProblemError::new(
                "stores",
                format!("with the products they make {variables} variables, above the limit of {MAX_VARIABLES}"),
            ));
        }
        for store in &stores {
            let place = format!("store {:?}", store.name);
            check_length(&place, store.customers.len(), assortment.segments().len(), "segment")?;
            Domain::NonNegative.check_list(&place, &store.customers)?;
        }
        let customers: f64 = stores.iter().flat_map(|store| &store.customers).sum();
        Domain::Positive.check("customers", customers)?;
        let ratios = stores.iter().flat_map(|store| &store.customers).filter(|&&count| count > 0.0).count();
        let bytes = VARIABLE_BYTES * variables + 32 * ratios.saturating_mul(products);
        memory::ask_for(bytes, "these stores and products").map_err(|cause| ProblemError::new("stores", cause))?;
        let own_limits = std::iter::once(assortment.limits()).chain(stores.iter().map(|store| &store.limits[..]));
        let limits = own_limits
            .enumerate()
            .flat_map(|(block, own)| own.iter().map(move |limit| limit.moved(block * products, products)));
        let limits = limits.collect::<Result<Vec<_>, _>>()?;

        let mut builder = Limit::restrict(Problem::builder(Sense::Maximize, variables), variables, &limits)?;
        for (store, first) in stores.iter().zip((products..).step_by(products.max(1))) {
            let moved = |form: &Affine| {
                Affine::sparse(form.constant(), form.terms().map(|(product, value)| (first + product, value)))
            };
            let segments = assortment.segments().iter().zip(&store.customers).filter(|(_, count)| **count > 0.0);
            builder = builder.ratios(segments.map(|(own, count)| {
                Ratio::new(moved(own.numerator()), moved(own.denominator())).with_weight(count / customers)
            }));
        }
        if let Some(names) = assortment.problem().variable_names() {
            let stocked = stores.iter().flat_map(|store| names.iter().map(|name| format!("{name} in {}", store.name)));
            builder = builder.variable_names(names.iter().cloned().chain(stocked));
        }
        let problem = builder.constraints(links(products, variables)).build()?;
        Ok(Self { assortment, stores, limits, problem })
    }

    /// The problem to solve.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The products and the segments.
    pub fn assortment(&self) -> &Assortment {
        &self.assortment
    }

    /// The stores.
    pub fn stores(&self) -> &[Store] {
        &self.stores
    }

    /// The limits on the range and then on each store, in the problem's variables.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// The problem's other constraints: a store offers only what is in the range.
    pub fn links(&self) -> impl Iterator<Item = Constraint> + use<> {
        links(self.assortment.revenues().len(), self.problem.variables())
    }

    /// The products that a selection puts in the range.
    pub fn range(&self, selected: &[usize]) -> Vec<usize> {
        selected.iter().copied().filter(|&variable| variable < self.assortment.revenues().len()).collect()
    }

    /// A feasible selection without the products that no store offers, as far as the limits let them go.
    pub fn trimmed(&self, selected: &[usize]) -> Vec<usize> {
        let (products, mut range) = (self.assortment.revenues().len(), self.range(selected));
        let stocked = || selected.iter().copied().filter(|&variable| variable >= products);
        let mut is_offered = vec![false; products];
        stocked().for_each(|variable| is_offered[variable % products] = true);
        for product in range.clone().into_iter().filter(|&product| !is_offered[product]) {
            let without: Vec<usize> = range.iter().copied().filter(|&variable| variable != product).collect();
            range = if self.assortment.problem().evaluate(&without).is_ok() { without } else { range };
        }
        range.into_iter().chain(stocked()).collect()
    }

    /// What each store offers and sells.
    pub fn shelves(&self, selected: &[usize]) -> Result<Vec<Shelf>, ProblemError> {
        check_indices("selected", selected, self.problem.variables())?;
        let products = self.assortment.revenues().len();
        let all: f64 = self.stores.iter().flat_map(|store| &store.customers).sum();
        let mut offers = vec![Vec::new(); self.stores.len() + 1];
        selected.iter().for_each(|variable| offers[variable / products].push(variable % products));
        let shelf = |(store, mut offered): (&Store, Vec<usize>)| {
            offered.sort_unstable();
            let (customers, mut probabilities) = (store.customers.iter().sum::<f64>(), vec![0.0; products]);
            for (segment, count) in
                self.assortment.segments().iter().zip(&store.customers).filter(|(_, count)| **count > 0.0)
            {
                let weight = |product: usize| segment.denominator().coefficient(product);
                let total =
                    offered.iter().fold(segment.denominator().constant(), |total, &product| total + weight(product));
                offered
                    .iter()
                    .for_each(|&product| probabilities[product] += count / customers * weight(product) / total);
            }
            let revenue =
                probabilities.iter().zip(self.assortment.revenues()).map(|(share, revenue)| share * revenue).sum();
            Shelf { offered, share: customers / all, revenue, purchase_probabilities: probabilities }
        };
        Ok(self.stores.iter().zip(offers.into_iter().skip(1)).map(shelf).collect())
    }
}

fn links(products: usize, variables: usize) -> impl Iterator<Item = Constraint> {
    (products..variables)
        .map(move |variable| Constraint::sparse([(variable, 1.0), (variable % products, -1.0)]).at_most(0.0))
}
