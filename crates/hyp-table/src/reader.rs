//! Opens the tables of one question, as the user's options say.

use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::Arc;

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::{heading_key, suggestion};

use crate::formats::{self, Cells};
use crate::header::{Header, Role, Schema};
use crate::ledger::{Ledger, Record, Uses};
use crate::options::{Pair, Reading};
use crate::source::Source;
use crate::table::{Sheet, Stated, Table};

/// Opens tables. [`Reading::read`] makes one.
pub struct Reader<'a> {
    options: &'a Reading,
    ledger: Ledger,
    /// The headings in the options that some table has.
    found: RefCell<HashSet<&'a str>>,
}

impl Reading {
    /// Runs `work`, which opens tables of these `schemas`. Any doubt on the way makes it fail.
    pub fn read<T>(
        &self,
        schemas: &[&Schema],
        work: impl FnOnce(&Reader<'_>) -> Result<T, Error>,
    ) -> Result<(T, Record), Error> {
        self.columns.iter().try_for_each(|Pair(target, _)| check_target(target, schemas))?;
        let reader = Reader { options: self, ledger: Ledger::default(), found: RefCell::default() };
        let outcome = work(&reader).and_then(|value| reader.check_found().map(|()| value));
        reader.ledger.close(outcome)
    }
}

/// `ROLE` or `TABLE.ROLE`, as the part after the table if it is for this one, and whether for it alone.
fn within<'a>(target: &'a str, schema: &Schema) -> Option<(&'a str, bool)> {
    let Some((table, rest)) = target.split_once('.') else { return Some((target, false)) };
    let singular = |name: &str| heading_key(name).trim_start_matches("travel").trim_end_matches('s').to_owned();
    (singular(table) == singular(schema.subject)).then_some((rest, true))
}

/// A role goes by its name or, if no role of the table has that name, by any of its headings.
fn role_of(name: &str, schema: &Schema) -> Option<Role> {
    let is_called = |headings: &[&str]| headings.iter().any(|own| heading_key(own) == heading_key(name));
    let mut others = schema.roles.iter().filter(|role| is_called(role));
    schema
        .roles
        .iter()
        .find(|role| is_called(&role[..1]))
        .or(others.next().filter(|_| others.next().is_none()))
        .copied()
}

fn check_target(target: &str, schemas: &[&Schema]) -> Result<(), Error> {
    let fault = |cause: String| Err(Error::new(cause).at(hyp_io::mention::column(target, "HEADING")));
    let tables: Vec<(&Schema, &str)> = schemas.iter().filter_map(|&own| Some((own, within(target, own)?.0))).collect();
    let Some(&(_, name)) = tables.first() else {
        let subjects = Vec::from_iter(schemas.iter().map(|schema| schema.subject));
        return fault(format!("there is no such table; the tables are {}", subjects.join(", ")));
    };
    if tables.iter().any(|(schema, _)| role_of(name, schema).is_some()) {
        return Ok(());
    }
    let mut roles: Vec<&str> = tables.iter().flat_map(|(schema, _)| schema.roles.iter().map(|role| role[0])).collect();
    roles.sort_unstable();
    roles.dedup();
    let advice = suggestion(name, roles.iter().copied());
    fault(format!("there is no role {name:?}; the roles are {}{advice}", roles.join(", ")))
}

impl<'a> Reader<'a> {
    /// Reads a table that has at least one row.
    pub fn open(&self, source: &Source, schema: &Schema) -> Result<Table, Error> {
        let schema = &schema.clone().with_headings(self.named(schema).map(|(_, heading, _)| heading));
        let cells = formats::read(source, schema, self.options.encoding.as_deref());
        let Cells { file, grid, header, origin, note } = cells.map_err(|error| error.in_file(source.name()))?;
        let (header, last) = schema.header_at(&grid, header);
        let (mut stated, lacking) = self.stated(schema, &header);
        stated.decimal_mark = source.decimal_mark().or(self.options.decimal);
        let columns = header.headings().map(|(column, heading)| (column, (heading.to_owned(), None))).collect();
        let account = Some(self.ledger.entries().tables.len());
        self.ledger.entries().tables.push(Uses { subject: schema.subject, columns });
        let (rows, header_row_number) = ((last as u32 + 1..grid.len() as u32).collect(), grid.row_number(last));
        let sheet = Arc::new(Sheet { file, grid, header, header_row_number, origin, stated, account });
        let table = Table { sheet, rows, ledger: self.ledger.clone() };
        note.iter().for_each(|note| table.note(note));
        if let Some(heading) = lacking {
            return Err(table.lacks(heading));
        }
        let table = if schema.has_totals { table.without_totals(schema, self.options.totals) } else { table };
        match table.is_empty() {
            true => Err(table.header_fault(format_args!("there are no {} below the header", schema.subject))),
            false => Ok(table),
        }
    }

    /// The same for a table that may not have been given.
    pub fn optional(&self, source: &Option<Source>, schema: &Schema) -> Result<Option<Table>, Error> {
        source.as_ref().map(|source| self.open(source, schema)).transpose()
    }

    /// Each role that has a heading named, and whether for this table alone. Those come last, and so prevail.
    fn named(&self, schema: &Schema) -> impl Iterator<Item = (&'static str, &'a str, bool)> + use<'a> {
        let named = |Pair(target, heading): &'a Pair<String>| {
            let (name, is_own) = within(target, schema)?;
            Some((role_of(name, schema)?[0], heading.as_str(), is_own))
        };
        let mut named: Vec<_> = self.options.columns.iter().filter_map(named).collect();
        named.sort_by_key(|&(.., is_own)| is_own);
        named.into_iter()
    }

    /// What the options say of a table, and a heading that they name for it and that it lacks.
    fn stated(&self, schema: &Schema, header: &Header) -> (Stated, Option<&'a str>) {
        let mut stated = Stated { subject: schema.subject, roles: schema.roles.clone(), ..Stated::default() };
        let mut lacking = None;
        // A heading may itself hold commas, so a whole list is tried first.
        let columns = |list: &'a str, table: &Schema| {
            let of = |name: &'a str| {
                let own = within(name, table).filter(|_| header.columns(name).is_empty()).map_or(name, |own| own.0);
                let all = header.columns(own);
                let exact = Vec::from_iter(all.iter().copied().filter(|&column| header.heading(column) == Some(own)));
                self.found.borrow_mut().extend((!all.is_empty()).then_some(name));
                if exact.is_empty() { all.to_vec() } else { exact }
            };
            Some(of(list)).filter(|own| !own.is_empty()).unwrap_or_else(|| parts(list).flat_map(of).collect())
        };
        for (role, heading, is_own) in self.named(schema) {
            match columns(heading, schema) {
                none if none.is_empty() && is_own => lacking = Some(heading),
                none if none.is_empty() => stated.lacking.push((role, heading.to_owned())),
                own => stated.columns.extend(own.into_iter().rev().map(|column| (role, column))),
            }
        }
        stated.ignored = self.options.ignore.iter().flat_map(|list| columns(list, schema)).collect();
        (stated, lacking)
    }

    /// Once the tables are read, refuses a heading in the options that none of them has.
    fn check_found(&self) -> Result<(), Error> {
        let found = self.found.borrow();
        let absent = |list: &'a str| parts(list).find(|name| !found.contains(list) && !found.contains(name));
        if let Some(name) = self.options.ignore.iter().find_map(|list| absent(list)) {
            return Err(Error::new(format_args!("no table has a column {name:?}")).at(option("ignore")));
        }
        match self.options.columns.iter().find_map(|Pair(role, list)| Some((role, absent(list)?))) {
            Some((role, name)) => Err(Error::new(format_args!("no table with that role has a column {name:?}"))
                .at(hyp_io::mention::column(role, name))),
            None => Ok(()),
        }
    }
}

fn parts(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|name| !name.is_empty())
}
