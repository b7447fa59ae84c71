//! The assortment and location models, from arrays. Their limits and names are those of a restricted problem.

use hyp_models::{AssortmentBuilder, Decay, Limit, LocationBuilder, Segment};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2, ToPyArray};
use pyo3::prelude::*;

use crate::bad_input;
use crate::matrix::{Matrix, Row, Vector};
use crate::plan::Model;
use crate::problem::Problem;

type Column<'py> = Bound<'py, PyArray1<f64>>;

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Assortment(hyp_models::Assortment);

#[pymethods]
impl Assortment {
    #[new]
    #[pyo3(signature = (revenues, preferences, are_utilities, shares, no_purchase, like=None))]
    fn new(
        revenues: Vector<'_>,
        preferences: Matrix<'_>,
        are_utilities: bool,
        shares: Vector<'_>,
        no_purchase: Vector<'_>,
        like: Option<&Problem>,
    ) -> PyResult<Self> {
        let mut builder = hyp_models::Assortment::builder(revenues.to_vec()?);
        for (row, (&share, &no_purchase)) in shares.as_slice()?.iter().zip(no_purchase.as_slice()?).enumerate() {
            builder = builder.segment(match (preferences.row(row)?, are_utilities) {
                (Row::Dense(values), true) => Segment::from_utilities(share, no_purchase, values.iter().copied()),
                (Row::Dense(values), false) => Segment::from_weights(share, no_purchase, values.iter().copied()),
                (Row::Sparse(terms), _) => Segment::from_sparse_weights(share, no_purchase, terms),
            });
        }
        let (names, limits) = restrictions(like);
        names
            .into_iter()
            .fold(builder, AssortmentBuilder::product_names)
            .limits(limits)
            .build()
            .map(Self)
            .map_err(bad_input)
    }

    fn model(&self) -> Model {
        Model(self.0.clone().into())
    }

    fn problem(&self) -> Problem {
        Problem(self.0.problem().clone())
    }

    fn sales<'py>(&self, python: Python<'py>, offered: Vec<usize>) -> PyResult<(f64, [Column<'py>; 3])> {
        let sales = self.0.sales(&offered).map_err(bad_input)?;
        let columns = [sales.purchase_probabilities(), sales.no_purchase_shares(), sales.segment_revenues()];
        Ok((sales.revenue(), columns.map(|column| column.to_pyarray(python))))
    }
}

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Location(hyp_models::Location);

#[pymethods]
impl Location {
    #[new]
    #[pyo3(signature = (demand, utilities, competitors, existing, like=None))]
    fn new(
        demand: Vector<'_>,
        utilities: PyReadonlyArray2<'_, f64>,
        competitors: PyReadonlyArray2<'_, f64>,
        existing: PyReadonlyArray2<'_, f64>,
        like: Option<&Problem>,
    ) -> PyResult<Self> {
        let (names, limits) = restrictions(like);
        let builder = hyp_models::Location::builder(demand.to_vec()?, utilities.as_array().to_owned());
        names
            .into_iter()
            .fold(builder, LocationBuilder::site_names)
            .limits(limits)
            .competitors(competitors.as_array().to_owned())
            .existing(existing.as_array().to_owned())
            .build()
            .map(Self)
            .map_err(bad_input)
    }

    fn model(&self) -> Model {
        Model(self.0.clone().into())
    }

    fn problem(&self) -> Problem {
        Problem(self.0.problem().clone())
    }

    fn catchment<'py>(&self, python: Python<'py>, opened: Vec<usize>) -> PyResult<(f64, [Column<'py>; 4])> {
        let drawn = self.0.catchment(&opened).map_err(bad_input)?;
        let columns = [drawn.candidates(), drawn.existing(), drawn.competitors(), drawn.customer_shares()];
        Ok((drawn.captured(), columns.map(|column| column.to_pyarray(python))))
    }
}

fn restrictions(like: Option<&Problem>) -> (Option<&[String]>, Vec<Limit>) {
    like.map(|like| (like.0.variable_names(), Limit::all_of(&like.0))).unwrap_or_default()
}

#[pyfunction]
pub fn decay<'py>(
    distances: PyReadonlyArray2<'py, f64>,
    kind: &str,
    beta: f64,
    attractiveness: Vector<'py>,
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let decay = match kind {
        "exponential" => Decay::Exponential(beta),
        "power" => Decay::Power(beta),
        _ => return Err(bad_input(format_args!("kind: expected \"exponential\" or \"power\", found {kind:?}"))),
    };
    let utilities = decay.utilities(distances.as_array().to_owned(), Some(attractiveness.as_slice()?));
    Ok(utilities.map_err(bad_input)?.into_pyarray(distances.py()))
}
