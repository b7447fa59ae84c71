//! Density and arboricity as polynomial ratios, (5).

use hyp_core::{Problem, Sense};

use super::Graph;
use crate::{Error, Polynomial, PolynomialRatio};

impl Graph {
    /// The problem (5): `max Σ_{ij∈E} x_i x_j / Σ_i x_i`, whose variables are the vertices.
    /// The positive denominator excludes the empty set.
    pub fn density_ratio(&self) -> Result<PolynomialRatio, Error> {
        self.edges_over_vertices(0.0)
    }

    /// The fractional arboricity: `max Σ_{ij∈E} x_i x_j / (Σ_i x_i − 1)`, whose variables are the vertices.
    /// The positive denominator asks for at least two.
    pub fn arboricity_ratio(&self) -> Result<PolynomialRatio, Error> {
        self.edges_over_vertices(-1.0)
    }

    fn edges_over_vertices(&self, constant: f64) -> Result<PolynomialRatio, Error> {
        let terms = self.edge_count().max(self.vertex_count());
        Error::check_size("the terms of a polynomial", terms, PolynomialRatio::MAX_TERMS)?;
        let edges = Polynomial::new(self.edges().map(|(from, to)| (1.0, vec![from, to])))?;
        let vertices = (0..self.vertex_count()).map(|vertex| (1.0, vec![vertex])).chain([(constant, Vec::new())]);
        let domain = Problem::builder(Sense::Maximize, self.vertex_count()).build()?;
        PolynomialRatio::new(domain, edges, Polynomial::new(vertices)?)
    }
}
