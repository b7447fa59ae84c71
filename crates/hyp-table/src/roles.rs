//! Which column takes which role, and which are left over.

use hyp_io::Error;
use hyp_io::mention::{Mention, column as naming};
use hyp_io::spelling::{heading_key, suggestion, value_key};

use crate::header::{Role, column_letters};
use crate::table::Table;

/// A column whose heading has one of these words holds remarks, which change no row's meaning.
const REMARKS: [&str; 11] = [
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
    "memo",
    "bemerkung",
    "kommentar",
    "remarque",
    "commentaire",
];

impl Table {
    fn stated(&self, role: &str) -> Option<usize> {
        self.sheet.stated.columns.iter().rfind(|&&(own, _)| own == role).map(|&(_, column)| column)
    }

    /// Whether the user has named a column for the role.
    pub fn is_stated(&self, role: Role) -> bool {
        self.stated(role[0]).is_some()
    }

    /// The columns that the user has named for a role, or else all that have one of its headings, the most usual first.
    pub fn fitting(&self, role: Role) -> Vec<usize> {
        let named = self.sheet.stated.columns.iter().rev().filter(|(own, _)| *own == role[0]);
        let named: Vec<usize> = named.map(|&(_, column)| column).collect();
        if named.is_empty() { self.headed(role) } else { named }
    }

    fn headed(&self, role: Role) -> Vec<usize> {
        let stated = &self.sheet.stated;
        let is_free =
            |column: &usize| !stated.ignored.contains(column) && stated.columns.iter().all(|own| own.1 != *column);
        let mut columns = Vec::new();
        for column in role.iter().flat_map(|heading| self.sheet.header.columns(heading)).copied().filter(is_free) {
            columns.extend((!columns.contains(&column)).then_some(column));
        }
        columns
    }

    /// Whether any column fits a role.
    pub fn has(&self, role: Role) -> bool {
        !self.fitting(role).is_empty()
    }

    /// Takes the column of a role. Several that fit must have the same cells, unless one has the role's own name.
    pub fn column(&self, role: Role) -> Result<Option<usize>, Error> {
        self.take(role, |one, other| (0..self.len()).all(|row| self.text(row, one) == self.text(row, other)))
    }

    /// The same for a column that sorts the rows into kinds. Several that fit must sort them alike, as names and ids do.
    pub fn label_column(&self, role: Role) -> Result<Option<usize>, Error> {
        self.take(role, |one, other| self.are_aliases(one, other))
    }

    /// The same for a column that only names its rows, for which any that fits will do.
    pub fn name_column(&self, role: Role) -> Result<Option<usize>, Error> {
        self.take(role, |_, _| true)
    }

    fn take(&self, role: Role, agree: impl Fn(usize, usize) -> bool) -> Result<Option<usize>, Error> {
        let fitting = self.fitting(role);
        let Some(&first) = fitting.first() else { return Ok(None) };
        let is_own = heading_key(self.heading_text(first)) == heading_key(role[0]);
        let column = match fitting.iter().find(|&&other| !agree(first, other)) {
            _ if self.is_stated(role) => first,
            Some(_) if is_own => self.find(role[0])?.unwrap_or(first),
            Some(&other) => {
                let [one, two] = [first, other].map(|column| self.heading(column));
                self.doubt(self.header_fault(format_args!(
                    "{one:?} and {two:?} could each be the {}, and they differ; name one, as with {}",
                    role[0],
                    self.naming(role[0], &one)
                )));
                first
            }
            None => first,
        };
        self.claim(column, role[0]);
        self.check_calculated(column).map(|()| Some(column))
    }

    /// Like [`column`](Self::column), for one that must be there.
    pub fn required(&self, role: Role) -> Result<usize, Error> {
        self.column(role)?.ok_or_else(|| self.lacks(role[0]))
    }

    /// The column with a heading, whatever its role. If several have it, the one that is spelled just so.
    pub fn find(&self, heading: &str) -> Result<Option<usize>, Error> {
        let columns = self.sheet.header.columns(heading);
        let mut exact = columns.iter().filter(|&&column| self.heading_text(column) == heading);
        match (columns, exact.next(), exact.next()) {
            ([], ..) => Ok(None),
            ([column], ..) | (_, Some(column), None) => Ok(Some(*column)),
            ([first, second, ..], ..) => {
                let [first, second] = [*first, *second].map(column_letters);
                Err(self.header_fault(format_args!("columns {first} and {second} are both {heading:?}")))
            }
        }
    }

    /// Takes the column that an option or another table names, for a `purpose`. A role's name stands for its column.
    pub fn named(&self, heading: &str, purpose: &str) -> Result<usize, Error> {
        let role = self.sheet.stated.roles.iter().find(|role| heading_key(role[0]) == heading_key(heading));
        let column = role.and_then(|role| self.stated(role[0])).or(self.find(heading)?);
        let column = column.or_else(|| self.fitting(role?).first().copied()).ok_or_else(|| self.lacks(heading))?;
        self.claim(column, purpose);
        self.check_calculated(column).map(|()| column)
    }

    /// Records a column's role, unless it has one.
    pub fn claim(&self, column: usize, role: &str) {
        let mut entries = self.ledger.entries();
        if let Some(uses) = self.sheet.account.and_then(|account| entries.tables.get_mut(account)) {
            let (_, own) = uses.columns.entry(column).or_insert_with(|| (self.heading(column), None));
            own.get_or_insert_with(|| role.to_owned());
        }
    }

    /// The columns that have no role yet.
    pub fn unclaimed(&self) -> Vec<usize> {
        let entries = self.ledger.entries();
        let uses = self.sheet.account.and_then(|account| entries.tables.get(account));
        self.headings()
            .map(|(column, _)| column)
            .filter(|column| uses.is_some_and(|own| own.columns[column].1.is_none()))
            .collect()
    }

    /// The filled columns that have no role, are no remarks, and that the user has not ignored or overruled.
    pub fn unused(&self) -> Vec<usize> {
        let stated = self.sheet.stated.roles.iter().filter(|role| self.is_stated(role));
        let overruled: Vec<usize> = stated.flat_map(|role| self.headed(role)).chain(self.index_column()).collect();
        let is_remark = |heading: &str| value_key(heading).split([' ', '_']).any(|word| REMARKS.contains(&word));
        let is_unused = |&column: &usize| {
            !overruled.contains(&column)
                && !is_remark(self.heading_text(column))
                && (0..self.len()).any(|row| self.code(row, column) != 0)
        };
        self.unclaimed().into_iter().filter(is_unused).collect()
    }

    /// Doubts the unused columns that could `matter`. `why` completes "they have no role, but".
    pub fn refuse_unused(&self, why: &str, matters: impl Fn(usize) -> bool) {
        let headings =
            Vec::from_iter(self.unused().into_iter().filter(|&own| matters(own)).map(|own| self.heading(own)));
        let Some(first) = headings.first() else { return };
        let free = self.sheet.stated.roles.iter().filter(|role| !self.has(role)).map(|role| role[0]);
        let roles = match Vec::from_iter(free) {
            free if free.is_empty() => String::new(),
            free => format!("; give a role ({}) as with {}", free.join(", "), self.naming("ROLE", first)),
        };
        self.doubt(self.header_fault(format_args!("the columns {headings:?} have no role, but {why}{roles}")));
        self.ledger.entries().to_ignore.extend(headings);
    }

    /// The option that gives this table's column a role.
    pub fn naming(&self, role: &str, heading: &str) -> Mention {
        naming(&format!("{}.{role}", self.sheet.stated.subject), heading)
    }

    /// Says that a column is missing, and which ones there are.
    pub fn lacks(&self, heading: &str) -> Error {
        let stated = &self.sheet.stated;
        let named = stated.lacking.iter().find(|(role, _)| *role == heading).map_or(heading, |(_, named)| named);
        let nearest = suggestion(named, self.headings().map(|(_, text)| text));
        let joint = if nearest.is_empty() { "; t" } else { " T" };
        self.header_fault(format_args!("there is no column {named:?}{nearest}{joint}he {}", self.advice(heading)))
    }

    /// Lists the table's headings and, for a role, says how to name its column.
    pub fn advice(&self, role: &str) -> String {
        let found: Vec<_> = self.headings().map(|(_, text)| text).take(30).collect();
        match self.sheet.stated.roles.iter().any(|own| own[0] == role) {
            true => format!("columns are {found:?}; name one with {}", self.naming(role, "HEADING")),
            false => format!("columns are {found:?}"),
        }
    }
}
