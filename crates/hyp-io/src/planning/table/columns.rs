//! The columns that the user has named for their roles, as in `demand=POP2000` or `times.site=name`.

use std::cell::Cell;

use super::Layout;
use crate::Error;
use crate::spelling::{heading_key, suggestion};

/// The headings of a column that has a meaning, the most usual first. That one is also the role's name.
pub type Role = &'static [&'static str];

/// Other words for roles.
const ALIASES: [(&str, &str); 12] = [
    ("name", "customer"),
    ("name", "site"),
    ("competitor", "name"),
    ("name", "product"),
    ("name", "segment"),
    ("size", "attractiveness"),
    ("latitude", "lat"),
    ("longitude", "lon"),
    ("origin", "customer"),
    ("destination", "site"),
    ("distance", "time"),
    ("sku", "id"),
];

#[derive(Default)]
pub struct Columns(Vec<Column>);

pub(super) struct Column {
    table: Option<String>,
    role: String,
    pub heading: String,
    pub is_found: Cell<bool>,
}

impl Columns {
    /// Takes pairs of `ROLE` or `TABLE.ROLE` and a heading, and refuses those that fit none of the tables.
    pub fn new(pairs: &[(String, String)], layouts: &[&Layout]) -> Result<Self, Error> {
        let column = |(target, heading): &(String, String)| {
            let (table, role) =
                target.split_once('.').map_or((None, target.as_str()), |(table, role)| (Some(table), role));
            let table = table.map(heading_key).map(|key| if key == "traveltimes" { "times".into() } else { key });
            let column =
                Column { table, role: heading_key(role), heading: heading.clone(), is_found: Cell::new(false) };
            let fault = |cause: String| Error::new(cause).at(format_args!("--column {target}"));
            let tables: Vec<&&Layout> = layouts.iter().filter(|layout| column.is_for_table(layout)).collect();
            if tables.is_empty() {
                let keys: Vec<_> = layouts.iter().map(|layout| layout.key()).collect();
                return Err(fault(format!("there is no such table; the tables are {}", keys.join(", "))));
            }
            if tables.iter().any(|layout| layout.roles.iter().any(|role| column.is_for(layout, role))) {
                return Ok(column);
            }
            let mut roles: Vec<&str> =
                tables.iter().flat_map(|layout| layout.roles.iter().map(|role| role[0])).collect();
            roles.sort_unstable();
            roles.dedup();
            let advice = suggestion(role, roles.iter().copied());
            Err(fault(format!("there is no role {role:?}; the roles are {}{advice}", roles.join(", "))))
        };
        pairs.iter().map(column).collect::<Result<_, _>>().map(Self)
    }

    /// The roles of a table that have a column named. Those named for this table alone come last, and so prevail.
    pub(super) fn of<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = (&'static str, &'a Column)> {
        let ordered =
            [false, true].into_iter().flat_map(|is_own| self.0.iter().filter(move |own| own.is_own() == is_own));
        ordered.filter_map(|column| Some((layout.roles.iter().find(|role| column.is_for(layout, role))?[0], column)))
    }

    /// Once the tables are read, refuses a heading that none of them has.
    pub fn check_found(&self) -> Result<(), Error> {
        let Some(Column { role, heading, .. }) = self.0.iter().find(|column| !column.is_found.get()) else {
            return Ok(());
        };
        Err(Error::new(format_args!("no table with that role has a column {heading:?}"))
            .at(format_args!("--column {role}")))
    }
}

impl Column {
    /// Whether it is named for one table.
    pub fn is_own(&self) -> bool {
        self.table.is_some()
    }

    fn is_for_table(&self, layout: &Layout) -> bool {
        self.table.as_ref().is_none_or(|table| table.trim_end_matches('s') == layout.key().trim_end_matches('s'))
    }

    fn is_for(&self, layout: &Layout, role: Role) -> bool {
        // Travel times have two columns of names.
        let is_alias = ALIASES.contains(&(&self.role, role[0])) && (self.role != "name" || layout.key() != "times");
        self.is_for_table(layout) && (is_alias || self.role == heading_key(role[0]))
    }
}
