//! How a table of travel times is laid out: a row per trip, or a matrix either way round.

use super::matching::Matching;
use crate::Error;
use crate::planning::places::{CUSTOMER, Places};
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

/// Beside plain headings such as `from` and `to`, these go first, as stored tables rely on.
const PLAIN_TIME: Role = &["time", "travel time", "minutes", "distance"];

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

type Labels<'a> = (Side, Matching<'a>);

pub struct Shape<'a> {
    pub customers: Labels<'a>,
    pub sites: Labels<'a>,
    /// The columns that hold times.
    pub columns: Vec<usize>,
}

pub fn layout() -> Layout {
    Layout::new("travel times", vec![ORIGIN, DESTINATION, TIME]).with_totals_kept()
}

impl Side {
    /// One for each row, or else each heading.
    pub fn labels(self, table: &Table) -> Box<dyn Iterator<Item = &str> + '_> {
        let cells = move |column| (0..table.len()).map(move |row| table.text(row, column));
        let ends = |column| cells(column).map(|text| text.split_once(JOINT).unwrap_or_default());
        match self {
            Self::Column(column) => Box::new(cells(column)),
            Self::BeforeJoint(column) => Box::new(ends(column).map(|ends| ends.0)),
            Self::AfterJoint(column) => Box::new(ends(column).map(|ends| ends.1)),
            Self::Headings => Box::new(table.headings().map(|(_, heading)| heading)),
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
        let joint = joint_column(table);
        let origins = best(table, &[customers], joint.map(Side::BeforeJoint).into_iter().chain(origin_sides(table)));
        let destinations = joint.map(Side::AfterJoint).into_iter().chain(sides(table, DESTINATION, ORIGIN));
        let destinations = best(table, sites, destinations.filter(|&side| side != origins.0));
        let has_sites = joint.is_some() || columns(table, DESTINATION).next().is_some();
        let has_pairs = has_sites && destinations.0 != Side::Headings;
        if has_pairs && columns(table, TIME).next().is_some() {
            return Self::of_trips(table, origins, destinations);
        }
        Self::of_matrix(table, origins, customers, sites).ok_or_else(|| {
            let role = if has_pairs { "time" } else { "site" };
            table.header_fault(format_args!(
                "expected the columns customer, site and time, or a column per site, but there is no column {role:?}{}",
                table.advice(role)
            ))
        })
    }

    fn of_trips(table: &Table, customers: Labels<'a>, sites: Labels<'a>) -> Result<Self, Error> {
        let notify = |cause: &str| table.notify(table.header_fault(cause));
        if columns(table, DESTINATION).any(|side| side == customers.0) {
            notify("the trips are listed from the sites to the customers, and count either way");
        }
        let is_plain = |side: Side, role: &[&str]| side.column().is_some() && table.column(role) == Ok(side.column());
        let has_plain_ends = is_plain(customers.0, &[CUSTOMER, &["from", "origin"]].concat())
            && is_plain(sites.0, &["site", "to", "destination"]);
        let plain_time = if has_plain_ends { table.column(PLAIN_TIME)? } else { None };
        let time = plain_time.map_or_else(|| table.required(TIME), Ok)?;
        if let Some(other) = table.every_column(TIME).into_iter().find(|&other| other != time) {
            let [time, other] = [time, other].map(|column| table.heading(column));
            notify(&format!(
                "the times are taken from {time:?}, and not from {other:?}; --column time=HEADING overrides this"
            ));
        }
        Ok(Self { customers, sites, columns: vec![time] })
    }

    /// `None` if no heading is a place.
    fn of_matrix(table: &'a Table, rows: Labels<'a>, customers: &Places, sites: &[&Places]) -> Option<Self> {
        let across = |places| best(table, places, [Side::Headings].into_iter());
        let labels = table.label_columns().into_iter().map(Side::Column);
        let down = best(table, sites, columns(table, DESTINATION).chain(columns(table, ORIGIN)).chain(labels));
        let customers = [customers];
        let (straight, turned) = ((rows, across(sites)), (across(&customers), down));
        let [straight_fit, turned_fit] = [&straight, &turned].map(|(one, other)| one.1.count() + other.1.count());
        let is_turned = turned_fit > straight_fit && turned.0.1.count() > 0;
        let (customers, sites) = if is_turned { turned } else { straight };
        let ((labels, _), (_, headings)) = if is_turned { (&sites, &customers) } else { (&customers, &sites) };
        (headings.count() > 0 || headings.respelled_number().is_some()).then_some(())?;
        if straight_fit == turned_fit && straight_fit > 0 {
            table
                .notify(table.header_fault("the labels fit either way round, and the rows are taken as the customers"));
        }
        let is_read =
            |&(column, heading): &(usize, &str)| Some(column) != labels.column() && headings.place(heading).is_some();
        let columns = table.headings().filter(is_read).map(|(column, _)| column).collect();
        Some(Self { customers, sites, columns })
    }
}

fn columns(table: &Table, role: Role) -> impl Iterator<Item = Side> {
    table.every_column(role).into_iter().map(Side::Column)
}

fn joint_column(table: &Table) -> Option<usize> {
    let column = table.column(&["name"]).ok()??;
    (table.text(0, column).contains(JOINT) && !table.is_stated(ORIGIN) && !table.is_stated(DESTINATION))
        .then_some(column)
}

/// A role's own columns, and then the other end's, since trips may also run from the sites.
fn sides(table: &Table, role: Role, reverse: Role) -> impl Iterator<Item = Side> {
    let is_open = !table.is_stated(role) && !table.is_stated(reverse);
    columns(table, role).chain(columns(table, reverse).filter(move |_| is_open))
}

/// With only the sites' column named, the customers' may be one that is called a destination.
fn origin_sides(table: &Table) -> impl Iterator<Item = Side> {
    let headings = DESTINATION[1..].iter().filter(|_| table.is_stated(DESTINATION));
    let others = headings.filter_map(|heading| table.column(&[heading]).ok()?).chain(table.label_columns());
    sides(table, ORIGIN, DESTINATION).chain(others.map(Side::Column).filter(|_| !table.is_stated(ORIGIN)))
}

/// The first side that is convincing, or else the one that fits the most places. With none to try, the headings.
fn best<'a>(table: &'a Table, places: &[&Places], sides: impl Iterator<Item = Side>) -> Labels<'a> {
    let (mut best, mut tried) = (None::<Labels<'a>>, Vec::new());
    let fit = |matching: &Matching<'_>| (matching.count(), matching.respelled_number().is_some());
    for side in sides {
        if tried.contains(&side) || best.as_ref().is_some_and(|best| best.1.is_convincing()) {
            continue;
        }
        tried.push(side);
        let matching = Matching::new(places, side.labels(table));
        if best.as_ref().is_none_or(|best| fit(&matching) > fit(&best.1)) {
            best = Some((side, matching));
        }
    }
    best.unwrap_or((Side::Headings, Matching::default()))
}
