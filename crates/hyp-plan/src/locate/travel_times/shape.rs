//! How a table of travel times is laid out: a row per trip, or a matrix either way round.

use hyp_io::Error;
use hyp_table::{Role, Schema, Table};

use crate::locate::{Matching, Places};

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
    "origin oid",
    "from id",
    "origin id",
    "source id",
    "src id",
    "input id",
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
    "destination oid",
    "facility oid",
    "site id",
    "to id",
    "destination id",
    "dest id",
    "dst id",
    "target id",
    "store id",
    "facility id",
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
];
/// These stand in where there is no time.
const DISTANCE: Role = &[
    "time",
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

/// The headings over a matrix's row labels that say which way round it is.
const CORNERS: [Role; 2] = [
    &["customer", "customer name", "customer id", "zone", "from", "origin"],
    &["site", "site name", "site id", "store", "to", "destination"],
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

type Labels<'a> = (Side, Matching<'a>);

pub struct Shape<'a> {
    pub customers: Labels<'a>,
    pub sites: Labels<'a>,
    /// The columns that hold times.
    pub columns: Vec<usize>,
}

pub fn schema() -> Schema {
    Schema::new("times", vec![ORIGIN, DESTINATION, TIME]).with_headings(DISTANCE.iter()).without_totals()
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
        let shape = match [TIME, DISTANCE].into_iter().find(|role| has_pairs && table.has(role)) {
            Some(role) => Self { customers: origins, sites: destinations, columns: vec![table.required(role)?] },
            None => Self::of_matrix(table, origins, customers, sites).ok_or_else(|| {
                let role = if has_pairs { "time" } else { "site" };
                table.header_fault(format_args!("expected the columns customer, site and time, or a column per site, but there is no column {role:?}; the {}", table.advice(role)))
            })?,
        };
        for (side, role) in [(shape.customers.0, ORIGIN), (shape.sites.0, DESTINATION)] {
            side.column().into_iter().for_each(|column| table.claim(column, role[0]));
        }
        shape.columns.iter().for_each(|&column| table.claim(column, TIME[0]));
        Ok(shape)
    }

    /// `None` if no heading is a place.
    fn of_matrix(table: &'a Table, rows: Labels<'a>, customers: &Places, sites: &[&Places]) -> Option<Self> {
        let across = |places| best(table, places, [Side::Headings].into_iter());
        let labels = table.row_label_columns().into_iter().map(Side::Column);
        let down = best(table, sites, columns(table, DESTINATION).chain(columns(table, ORIGIN)).chain(labels));
        let customers = [customers];
        let (straight, turned) = ((rows, across(sites)), (across(&customers), down));
        let [straight_fit, turned_fit] = [&straight, &turned].map(|(one, other)| one.1.count() + other.1.count());
        let corner = CORNERS.map(|role| {
            table.fitting(role).into_iter().any(|column| [straight.0.0, turned.1.0].contains(&Side::Column(column)))
        });
        let is_turned = (turned_fit, corner[1]) > (straight_fit, corner[0]) && turned.0.1.count() > 0;
        let (customers, sites) = if is_turned { turned } else { straight };
        let ((labels, _), (_, headings)) = if is_turned { (&sites, &customers) } else { (&customers, &sites) };
        (headings.count() > 0 || headings.respelled_number().is_some()).then_some(())?;
        if straight_fit == turned_fit && straight_fit > 0 && corner[0] == corner[1] {
            table.doubt(table.header_fault(
                "the labels fit either way round; head the first column customer or site, to say what the rows are",
            ));
        }
        let is_read =
            |&(column, heading): &(usize, &str)| Some(column) != labels.column() && headings.place(heading).is_some();
        let columns = table.headings().filter(is_read).map(|(column, _)| column).collect();
        Some(Self { customers, sites, columns })
    }
}

fn columns(table: &Table, role: Role) -> impl Iterator<Item = Side> {
    table.fitting(role).into_iter().map(Side::Column)
}

fn joint_column(table: &Table) -> Option<usize> {
    let column = table.find("name").ok()??;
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
    let others = headings.filter_map(|heading| table.find(heading).ok()?).chain(table.row_label_columns());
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
