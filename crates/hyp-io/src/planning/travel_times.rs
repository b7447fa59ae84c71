//! Travel times from customers to sites: a column per site, or a row per pair.

use hyp_core::ndarray::Array2;

use super::TableInput;
use super::places::{CUSTOMER, Places};
use super::table::{Expected, Layout, Notices, Table};
use crate::Error;
use crate::spelling::NameIndex;

const ORIGIN: &[&str] = &["from", "origin"];
const DESTINATION: &[&str] = &["site", "to", "destination"];
const TIME: &[&str] = &["time", "travel time", "minutes", "distance"];
const DURATION: Expected = Expected("a time of 0 or more, or inf for out of reach", |value| value >= 0.0);
/// A table has fewer cells than this, so it could not be complete.
const MAX_PAIRS: usize = 20_000_000;

/// One row per customer, and one column for each site of each of the `destinations` in turn.
pub fn read(
    input: TableInput,
    customers: &Places,
    destinations: &[&Places],
    notices: &Notices,
) -> Result<Array2<f64>, Error> {
    let sites = distinct_sites(destinations)?;
    let origin = [CUSTOMER, ORIGIN].concat();
    let headings = [&origin[..], DESTINATION, TIME].concat().into_iter().chain(sites.iter().map(|site| site.as_str()));
    let table = input.read(&Layout::new("travel times", headings), notices)?;
    if customers.names.len().saturating_mul(sites.len()) > MAX_PAIRS {
        return Err(table.file_fault(format_args!("the customers and sites make more than {MAX_PAIRS} pairs")));
    }
    let origin = table.column(&origin)?.unwrap_or_else(|| table.first_column());
    let index = NameIndex::new(&customers.names);
    let origins = (0..table.len()).map(|row| index.find(table.text(row, origin))).collect();
    let times = Array2::from_elem((customers.names.len(), sites.len()), f64::NAN);
    let mut reader = Reader { table: &table, origin, origins, times };
    match table.column(DESTINATION)?.zip(table.column(TIME)?) {
        Some((destination, time)) => reader.read_pairs(&sites, destination, time)?,
        None => reader.read_columns(&sites)?,
    }
    match reader.times.indexed_iter().find(|(_, time)| time.is_nan()) {
        Some(((customer, site), _)) => {
            let cause = format!("{} has no time from this customer to {:?}", table.file(), sites[site]);
            Err(customers.fault(customer, cause))
        }
        None => Ok(reader.times),
    }
}

fn distinct_sites<'a>(destinations: &[&'a Places]) -> Result<Vec<&'a String>, Error> {
    let mut files = std::collections::HashMap::new();
    for places in destinations {
        for (row, name) in places.names.iter().enumerate() {
            if let Some(file) = files.insert(name, places.table.file()) {
                return Err(
                    places.fault(row, format_args!("{name:?} is also in {file}, so its travel times are unclear"))
                );
            }
        }
    }
    Ok(destinations.iter().flat_map(|places| &places.names).collect())
}

struct Reader<'a> {
    table: &'a Table,
    origin: usize,
    /// The customer of each row. Rows of other customers are not needed.
    origins: Vec<Option<usize>>,
    /// NaN until read.
    times: Array2<f64>,
}

impl Reader<'_> {
    fn read_columns(&mut self, sites: &[&String]) -> Result<(), Error> {
        let mut owners = std::collections::HashMap::new();
        for (site, name) in sites.iter().enumerate() {
            let column = self.table.required(&[name])?;
            if let Some(other) = owners.insert(column, name) {
                return Err(self.table.header_fault(format_args!("{name:?} and {other:?} need a column each")));
            }
            for (row, time) in self.table.numbers(column, DURATION)?.into_iter().enumerate() {
                self.set(row, site, time)?;
            }
        }
        Ok(())
    }

    fn read_pairs(&mut self, sites: &[&String], destination: usize, time: usize) -> Result<(), Error> {
        let index = NameIndex::new(sites.iter().copied());
        for (row, time) in self.table.numbers(time, DURATION)?.into_iter().enumerate() {
            if let Some(site) = index.find(self.table.text(row, destination)) {
                self.set(row, site, time)?;
            }
        }
        Ok(())
    }

    fn set(&mut self, row: usize, site: usize, time: f64) -> Result<(), Error> {
        let Some(customer) = self.origins[row] else { return Ok(()) };
        if std::mem::replace(&mut self.times[[customer, site]], time).is_nan() {
            return Ok(());
        }
        let cause = format!(
            "this is a duplicate: an earlier row has the same trip from {:?}",
            self.table.text(row, self.origin)
        );
        Err(self.table.fault(row, self.origin, cause))
    }
}
