//! Travel times from customers to sites.

mod shape;

use hyp_core::ndarray::Array2;
use hyp_io::Error;
use hyp_io::mention::{column as naming, option};
use hyp_io::spelling::heading_key;
use hyp_models::Distances;
use hyp_table::{Reader, Source, Table};
use serde::Deserialize;

use super::{Matching, Places};
use shape::Shape;
pub use shape::schema;

/// A table has fewer cells than this, so it could not be complete.
const MAX_PAIRS: usize = 20_000_000;

/// What a heading may hold to give its unit away.
const UNITS: [(&str, &str); 8] = [
    ("minute", "minutes"),
    ("(min", "minutes"),
    ("second", "seconds"),
    ("hour", "hours"),
    ("kilomet", "kilometres"),
    ("km", "kilometres"),
    ("mile", "miles"),
    ("meter", "metres"),
];

/// What to make of a trip that the table lacks, or gives as empty, `NA` or `null`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MissingTrips {
    /// The table is refused
    #[default]
    Error,
    /// The site is out of the customer's reach
    Unreachable,
}

fn way_out() -> String {
    format!("if such trips cannot be made, give {}", option("missing_trips").is("unreachable"))
}

/// The times from each customer to each site of each of the `sites` in turn, and their unit if that shows.
pub(super) fn read(
    reader: &Reader<'_>,
    source: &Source,
    (customers, sites): (&Places, &[&Places]),
    missing: MissingTrips,
) -> Result<(Distances, Option<&'static str>), Error> {
    let count = |tables: &[&Places]| tables.iter().map(|places| places.names.len()).sum::<usize>();
    let table = reader.open(source, &[&[customers], sites].into_iter().fold(schema(), Places::listed_in))?;
    if count(&[customers]).saturating_mul(count(sites)) > MAX_PAIRS {
        return Err(table.file_fault(format_args!("the customers and sites make more than {MAX_PAIRS} pairs")));
    }
    let Shape { customers: (from, origins), sites: (to, destinations), columns } = Shape::of(&table, customers, sites)?;
    let (origins, destinations) = (origins.checked()?, destinations.checked()?);
    check_present(&table, &[customers], &origins, missing)?;
    check_present(&table, sites, &destinations, missing)?;

    // NaN until read, and then negative for a gap.
    let mut times = Array2::from_elem((count(&[customers]), count(sites)), f64::NAN);
    let along = |side: shape::Side, matching: &Matching<'_>| -> Vec<Option<usize>> {
        side.column().map_or_else(Vec::new, |_| side.labels(&table).map(|label| matching.place(label)).collect())
    };
    let (row_origins, row_destinations) = (along(from, &origins), along(to, &destinations));
    table.check_clocks(&columns)?;
    let key = if let [column] = columns[..] { heading_key(table.heading_text(column)) } else { String::new() };
    let (mut unit, way_out) = (UNITS.iter().find(|own| key.contains(own.0)).map(|own| own.1), way_out());
    for column in columns {
        let (values, are_durations) = table.times(column)?;
        unit = are_durations.then_some("minutes").or(unit);
        let [origin, destination] =
            [&origins, &destinations].map(|matching| matching.place(table.heading_text(column)));
        for (row, time) in values.into_iter().enumerate() {
            let at = |places: &[Option<usize>], heading| places.get(row).copied().unwrap_or(heading);
            let Some(trip) = at(&row_origins, origin).zip(at(&row_destinations, destination)) else { continue };
            if time.is_nan() && missing == MissingTrips::Error {
                let found = Some(table.text(row, column)).filter(|text| !text.is_empty()).unwrap_or("an empty cell");
                return Err(table.fault(row, column, format_args!("expected a time, found {found}; {way_out}")));
            }
            if !std::mem::replace(&mut times[trip], if time.is_nan() { -1.0 } else { time }).is_nan() {
                let [origin, destination] = [origins.key(trip.0), destinations.key(trip.1)];
                let cause =
                    format!("this is a duplicate: the table already has the trip from {origin:?} to {destination:?}");
                return Err(table.fault(row, from.column().unwrap_or(column), cause));
            }
        }
    }
    let is_missing = |time: f64| time.is_nan() || time < 0.0;
    let Some(((customer, site), _)) = times.indexed_iter().find(|&(_, &time)| is_missing(time)) else {
        return Ok((Distances::table(times), unit));
    };
    if missing == MissingTrips::Error {
        let cause =
            format!("{} has no time from this customer to {:?}; {way_out}", table.file(), destinations.key(site));
        return Err(customers.fault(customer, cause));
    }
    let gaps = times.iter().filter(|&&time| is_missing(time)).count();
    table.note(
        table.file_fault(format_args!("{gaps} of the {} trips are missing, and count as out of reach", times.len())),
    );
    Ok((Distances::table(times.mapv_into(|time| if is_missing(time) { f64::INFINITY } else { time })), unit))
}

/// A place with no trip at all is more often mislabelled than out of reach.
fn check_present(
    table: &Table,
    tables: &[&Places],
    matching: &Matching<'_>,
    missing: MissingTrips,
) -> Result<(), Error> {
    let fault = |place: usize, cause: String| {
        let mut rows = tables.iter().flat_map(|places| (0..places.names.len()).map(move |row| (places, row)));
        let cause = format!("{} has no trip for {:?}{cause}", table.file(), matching.key(place));
        rows.nth(place).map_or_else(|| Error::new(&cause), |(places, row)| places.fault(row, &cause))
    };
    if let Some((place, label)) = matching.respelled_number() {
        let cause = format!(
            ", but has {label:?}: a program took the id for a number, which loses leading zeros; save it as text"
        );
        return Err(fault(place, cause));
    }
    let Some(place) = matching.absent().next() else { return Ok(()) };
    let advice = matching.advice(place);
    match missing {
        _ if matching.count() == 0 => {
            let [id, from, to] = ["id", "times.customer", "times.site"].map(|role| naming(role, "HEADING"));
            Err(fault(
                place,
                format!(
                    " or any other of these; name their ids with {id}, or the columns with {from} and {to}{advice}"
                ),
            ))
        }
        MissingTrips::Error => Err(fault(place, format!("; {}{advice}", way_out()))),
        MissingTrips::Unreachable => {
            let others = matching.absent().count() - 1;
            let others = if others > 0 { format!(" or {others} more") } else { String::new() };
            table.note(fault(place, format!("{others}, so all such trips count as out of reach{advice}")));
            Ok(())
        }
    }
}
