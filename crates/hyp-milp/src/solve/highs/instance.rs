//! A safe wrapper around the parts of HiGHS's C interface that the `highs` crate does not cover.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::{ptr, slice};

use highs::{ColProblem, HighsModelStatus, HighsOptionValue};
use highs_sys::{self as sys, HighsInt};

use crate::model::{Relation, Role};
use crate::{Error, Model};

pub(super) struct Instance(highs::Model);

pub(super) enum Callback<'a> {
    Iteration,
    Search { bound: f64, nodes: u64 },
    Point(&'a [f64]),
}

struct Listener<'a> {
    /// How many leading columns of a point to pass on.
    columns: usize,
    should_stop: &'a (dyn Fn(Callback) -> bool + Sync),
}

impl Instance {
    /// An empty instance, so that options are set before any matrix is loaded.
    pub fn new() -> Result<Self, Error> {
        highs::Model::try_new(ColProblem::new()).map(Self).map_err(|_| Error::Highs("it did not start".to_owned()))
    }

    pub fn set(&mut self, option: &str, value: impl HighsOptionValue) -> Result<(), Error> {
        self.0.try_set_option(option, value).map_err(|_| Error::Highs(format!("it refused the option {option}")))
    }

    /// Loads `model`, to minimise its objective times `factor`.
    pub fn load(&mut self, model: &Model, factor: f64, is_relaxed: bool) -> Result<(), Error> {
        let columns = || model.columns.iter();
        let costs: Vec<f64> = columns().map(|column| factor * column.cost).collect();
        let (lower, upper): (Vec<f64>, Vec<f64>) =
            columns().map(|column| (column.range.lower, column.range.upper)).unzip();
        let integrality: Vec<HighsInt> =
            columns().map(|column| HighsInt::from(column.is_integer() && !is_relaxed)).collect();
        let (mut least, mut most, mut starts, mut indices, mut values) = (vec![], vec![], vec![], vec![], vec![]);
        for (row, entries) in model.each_row() {
            least.push(if row.relation == Relation::AtMost { f64::NEG_INFINITY } else { row.limit });
            most.push(if row.relation == Relation::AtLeast { f64::INFINITY } else { row.limit });
            starts.push(indices.len() as HighsInt);
            indices.extend(entries.iter().map(|entry| entry.0 as HighsInt));
            values.extend(entries.iter().map(|entry| entry.1));
        }
        let count =
            |length: usize| HighsInt::try_from(length).map_err(|_| Error::Highs("the model is too large".to_owned()));
        // SAFETY: the handle is live. Each array has the length passed for it: one item per column, row or entry.
        // Starts and indices are below those lengths, so they fit too. HiGHS copies what it reads.
        let status = unsafe {
            sys::Highs_passMip(
                self.0.as_mut_ptr(),
                count(costs.len())?,
                count(starts.len())?,
                count(values.len())?,
                sys::MATRIX_FORMAT_ROW_WISE,
                sys::OBJECTIVE_SENSE_MINIMIZE,
                factor * model.offset,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                least.as_ptr(),
                most.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
                integrality.as_ptr(),
            )
        };
        if status == sys::STATUS_ERROR { Err(Error::Highs("it refused the model".to_owned())) } else { Ok(()) }
    }

    /// Gives the binary columns' values, for HiGHS to complete. A start that it refuses does no harm.
    pub fn set_start(&mut self, model: &Model, selected: &[usize]) {
        let mut values = vec![0.0; self.0.num_cols()];
        selected.iter().for_each(|&variable| values[variable] = 1.0);
        let ratios: Vec<_> = model.problem.all_ratios().collect();
        for (index, column) in model.columns.iter().enumerate() {
            if let Role::Sign { ratio } = column.role {
                let below = ratios[ratio].denominator();
                let sum = below.terms().fold(below.constant(), |sum, (variable, value)| sum + value * values[variable]);
                values[index] = f64::from(sum > 0.0);
            }
        }
        // A carry ends the row of digits that it comes from, and takes the least value that meets it.
        for (row, entries) in model.each_row() {
            if let Some((&(carry, base), digits)) = entries.split_last()
                && model.columns[carry].role == Role::Carry
                && base < 0.0
            {
                let sum: f64 = digits.iter().map(|&(column, value)| value * values[column]).sum();
                values[carry] = ((row.limit - sum) / base).ceil();
            }
        }
        // SAFETY: the handle is live, and `values` has one number per column. HiGHS skips null arrays.
        unsafe { sys::Highs_setSolution(self.0.as_mut_ptr(), values.as_ptr(), ptr::null(), ptr::null(), ptr::null()) };
    }

    pub fn run(&mut self, columns: usize, should_stop: &(dyn Fn(Callback) -> bool + Sync)) -> HighsModelStatus {
        let listener = Listener { columns: columns.min(self.0.num_cols()), should_stop };
        let kinds = [
            sys::kHighsCallbackSimplexInterrupt,
            sys::kHighsCallbackIpmInterrupt,
            sys::kHighsCallbackMipInterrupt,
            sys::kHighsCallbackMipImprovingSolution,
        ];
        let handle = self.0.as_mut_ptr();
        // SAFETY: the handle is live. HiGHS calls back only within `Highs_run`, which `listener` outlives, and a later
        // run first replaces the pointer.
        let status = unsafe {
            sys::Highs_setCallback(handle, Some(relay), ptr::from_ref(&listener).cast_mut().cast());
            for kind in kinds {
                sys::Highs_startCallback(handle, kind);
            }
            sys::Highs_run(handle);
            sys::Highs_getModelStatus(handle)
        };
        HighsModelStatus::try_from(status).unwrap_or(HighsModelStatus::Unknown)
    }

    /// The columns' values, if HiGHS has any.
    pub fn solution(&self) -> Option<Vec<f64>> {
        let (mut status, mut values) = (sys::SOLUTION_STATUS_NONE, vec![0.0; self.0.num_cols()]);
        // SAFETY: the handle is live, and `values` has room for every column. HiGHS skips null arrays.
        unsafe {
            sys::Highs_getIntInfoValue(self.0.as_ptr(), c"primal_solution_status".as_ptr(), &mut status);
            sys::Highs_getSolution(
                self.0.as_ptr(),
                values.as_mut_ptr(),
                ptr::null_mut(),
                ptr::null_mut(),
                ptr::null_mut(),
            );
        }
        (status != sys::SOLUTION_STATUS_NONE).then_some(values)
    }

    pub fn number(&self, name: &CStr) -> Option<f64> {
        let mut value = 0.0;
        // SAFETY: the handle is live, and the name ends in a zero byte.
        let status = unsafe { sys::Highs_getDoubleInfoValue(self.0.as_ptr(), name.as_ptr(), &mut value) };
        (status == sys::STATUS_OK).then_some(value)
    }

    pub fn nodes(&self) -> u64 {
        let mut nodes = 0;
        // SAFETY: the handle is live, and the name ends in a zero byte.
        unsafe { sys::Highs_getInt64InfoValue(self.0.as_ptr(), c"mip_node_count".as_ptr(), &mut nodes) };
        u64::try_from(nodes).unwrap_or(0)
    }
}

/// # Safety
///
/// `listener` must point to a live [`Listener`], and the other pointers must be HiGHS's own.
unsafe extern "C" fn relay(
    kind: c_int,
    _message: *const c_char,
    from_highs: *const sys::HighsCallbackDataOut,
    to_highs: *mut sys::HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: by the contract above. The listener is `Sync`, so HiGHS may call from any of its threads.
    let (listener, data, reply) = unsafe { (&*listener.cast::<Listener>(), from_highs.as_ref(), to_highs.as_mut()) };
    let callback = match (kind, data) {
        (sys::kHighsCallbackMipImprovingSolution, Some(data)) if !data.mip_solution.is_null() => {
            // SAFETY: HiGHS passes a value for every column of the loaded model, which has at least `columns`.
            (listener.should_stop)(Callback::Point(unsafe {
                slice::from_raw_parts(data.mip_solution, listener.columns)
            }));
            // Only the interrupt callbacks may ask to stop.
            return;
        }
        (sys::kHighsCallbackMipInterrupt, Some(data)) => {
            Callback::Search { bound: data.mip_dual_bound, nodes: u64::try_from(data.mip_node_count).unwrap_or(0) }
        }
        _ => Callback::Iteration,
    };
    if let (true, Some(reply)) = ((listener.should_stop)(callback), reply) {
        reply.user_interrupt = 1;
    }
}
