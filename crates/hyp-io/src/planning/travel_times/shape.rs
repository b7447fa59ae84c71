//! How a table of travel times is laid out: a row per trip, or a matrix either way round.

use super::matching::Matching;
use crate::Error;
use crate::planning::places::Places;
use crate::planning::table::{Layout, Role, Table};

/// With those of r5py, r5r, OSRM, openrouteservice, ArcGIS, QGIS and QNEAT3. Names go before ids, which may be a tool's own.
const ORIGIN: Role = &[
    "customer",
    "customer name",
    "origin name",
    "from name",
    "name",
    "zone",
    "customer id",
    "from",
    "origin",
    "source",
    "src",
    "from id",
    "origin id",
    "source id",
    "src id",
    "input id",
    "origin oid",
    "in fid",
    "incident id",
    "demand id",
    "id",
];
const DESTINATION: Role = &[
    "site",
    "site name",
    "destination name",
    "to name",
    "facility name",
    "to",
    "destination",
    "target",
    "dst",
    "dest",
    "store",
    "facility",
    "site id",
    "to id",
    "destination id",
    "dest id",
    "dst id",
    "target id",
    "store id",
    "facility id",
    "destination oid",
    "facility oid",
    "near fid",
];
const TIME: Role = &[
    "time",
    "travel time",
    "minutes",
    "travel time p50",
    "travel time p050",
    "duration",
    "durations",
    "duration h",
    "seconds",
    "total travel time",
    "total time",
    "total minutes",
    "total drive time",
    "total walk time",
    "total cost",
    "distance",
    "dist km",
    "near dist",
    "total distance",
    "total kilometers",
    "total miles",
    "total meters",
    "total length",
    "cost",
];

/// ArcGIS names a trip `origin - destination`.
const JOINT: &str = " - ";

/// The labels along one side.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Column(usize),
    BeforeJoint(usize),
    AfterJoint(usize),
    Headings,
}

pub struct Shape<'a> {
    pub customers: (Side, Matching<'a>),
    pub sites: (Side, Matching<'a>),
    /// The columns that hold times.
    pub columns: Vec<usize>,
}

pub fn layout() -> Layout {
    Layout::new("travel times", vec![ORIGIN, DESTINATION, TIME]).with_totals_kept()
}

impl Side {
    pub fn label(self, table: &Table, row: usize, column: usize) -> &str {
        match self {
            Self::Column(own) => table.text(row, own),
            Self::BeforeJoint(own) => table.text(row, own).split_once(JOINT).unwrap_or_default().0,
            Self::AfterJoint(own) => table.text(row, own).split_once(JOINT).unwrap_or_default().1,
            Self::Headings => table.heading_text(column),
        }
    }

    pub fn column(self) -> Option<usize> {
        match self {
            Self::Column(column) | Self::BeforeJoint(column) | Self::AfterJoint(column) => Some(column),
            Self::Headings => None,
        }
    }
}

impl<'a> Shape<'a> {
    pub fn of(table: &'a Table, customers: &Places, sites: &[&Places]) -> Result<Self, Error> {
        let columns = |role| table.every_column(role).into_iter().map(Side::Column);
        let (customers, others) = (&[customers], table.label_columns().into_iter().map(Side::Column));
        let is_joint = |column: &usize| {
            table.text(0, *column).contains(JOINT) && !table.is_stated(ORIGIN) && !table.is_stated(DESTINATION)
        };
        let joint = table.column(&["name"]).ok().flatten().filter(is_joint);
        let origins = joint
            .map(Side::BeforeJoint)
            .into_iter()
            .chain(columns(ORIGIN))
            .chain(others.clone().filter(|_| !table.is_stated(ORIGIN)));
        let origins = best(table, customers, origins);
        let destinations = best(table, sites, joint.map(Side::AfterJoint).into_iter().chain(columns(DESTINATION)));
        let times = table.every_column(TIME);
        let has_pairs = origins.0 != destinations.0 && destinations.0 != Side::Headings;
        if let Some(&time) = times.first().filter(|_| has_pairs) {
            // Two columns with the one heading are refused.
            table.required(TIME)?;
            if let Some(&other) = times.get(1) {
                let [time, other] = [time, other].map(|column| table.heading(column));
                let cause = format!(
                    "the times are taken from {time:?}, and not from {other:?}; --column time=HEADING overrides this"
                );
                table.notify(table.header_fault(cause));
            }
            return Ok(Self { customers: origins, sites: destinations, columns: vec![time] });
        }
        let across = best(table, sites, [Side::Headings].into_iter());
        let down = best(table, sites, columns(DESTINATION).chain(columns(ORIGIN)).chain(others));
        let turned = best(table, customers, [Side::Headings].into_iter());
        let [straight_fit, turned_fit] =
            [(&origins, &across), (&turned, &down)].map(|(one, other)| one.1.count() + other.1.count());
        let (customers, sites) =
            if turned_fit > straight_fit && turned.1.count() > 0 { (turned, down) } else { (origins, across) };
        let (labels, headings) = if sites.0 == Side::Headings { (&customers, &sites) } else { (&sites, &customers) };
        if headings.1.count() == 0 && headings.1.respelled_number().is_none() {
            let (role, advice) =
                if has_pairs { ("time", table.advice("time")) } else { ("site", table.advice("site")) };
            return Err(table.header_fault(format_args!(
                "expected the columns customer, site and time, or a column per site, but there is no column {role:?}{advice}"
            )));
        }
        if straight_fit == turned_fit && straight_fit > 0 {
            table
                .notify(table.header_fault("the labels fit either way round, and the rows are taken as the customers"));
        }
        let is_read = |&(column, heading): &(usize, &str)| {
            Some(column) != labels.0.column() && headings.1.place(heading).is_some()
        };
        let columns = table.headings().filter(is_read).map(|(column, _)| column).collect();
        Ok(Self { customers, sites, columns })
    }
}

/// The first of the sides that fit the most places. With none to try, the headings.
fn best<'a>(table: &'a Table, places: &[&Places], sides: impl Iterator<Item = Side>) -> (Side, Matching<'a>) {
    let (mut best, mut tried) = (None::<(Side, Matching<'a>)>, Vec::new());
    for side in sides {
        if tried.contains(&side) || best.as_ref().is_some_and(|best| best.1.absent().next().is_none()) {
            continue;
        }
        tried.push(side);
        let matching = match side {
            Side::Headings => Matching::new(places, table.headings().map(|(_, heading)| heading)),
            _ => Matching::new(places, (0..table.len()).map(|row| side.label(table, row, 0))),
        };
        if best.as_ref().is_none_or(|best| matching.count() > best.1.count()) {
            best = Some((side, matching));
        }
    }
    best.unwrap_or((Side::Headings, Matching::default()))
}
