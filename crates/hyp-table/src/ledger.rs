//! What the reading of one question's tables has to say: notes, doubts, and the use of each column.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hyp_io::Error;
use hyp_io::mention::option;
use serde::Serialize;

/// The headings that a line shows for one role.
const MOST_SHOWN: usize = 8;

/// What was done with the tables.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Record {
    /// Sentences that state what was done.
    pub notes: Vec<String>,
    /// One for each table.
    pub accounts: Vec<Account>,
}

/// Which column of a table took which role.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Account {
    /// What the table lists.
    pub table: &'static str,
    /// The headings of each role.
    pub roles: BTreeMap<String, Vec<String>>,
    /// The other headings.
    pub unused: Vec<String>,
    /// The roles in the order of their columns.
    #[serde(skip)]
    order: Vec<String>,
}

impl Account {
    /// Such as `name, demand (POP2000); not used: county`.
    pub fn line(&self) -> String {
        let listed = |headings: &[String]| match headings.len().saturating_sub(MOST_SHOWN) {
            0 => headings.join(", "),
            more => format!("{} and {more} more", headings[..MOST_SHOWN].join(", ")),
        };
        let entry = |role: &String| match &self.roles[role][..] {
            [heading] if heading.eq_ignore_ascii_case(role) => role.clone(),
            headings => format!("{role} ({})", listed(headings)),
        };
        let used = Vec::from_iter(self.order.iter().map(entry)).join(", ");
        if self.unused.is_empty() { used } else { format!("{used}; not used: {}", listed(&self.unused)) }
    }
}

/// Shared by all the tables of one question.
#[derive(Clone, Debug, Default)]
pub struct Ledger(Arc<Mutex<Entries>>);

#[derive(Debug, Default)]
pub struct Entries {
    pub notes: Vec<String>,
    pub doubts: Vec<Error>,
    /// The columns that the doubts would be rid of by ignoring them.
    pub to_ignore: Vec<String>,
    pub tables: Vec<Uses>,
}

/// Each column's heading, and the role that it took.
#[derive(Debug)]
pub struct Uses {
    pub subject: &'static str,
    pub columns: BTreeMap<usize, (String, Option<String>)>,
}

impl Ledger {
    pub fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends a reading. The doubts come first, since a later error may only follow from one of them.
    pub fn close<T>(&self, outcome: Result<T, Error>) -> Result<(T, Record), Error> {
        let Entries { notes, doubts, to_ignore, tables } = std::mem::take(&mut *self.entries());
        let ignoring = option("ignore").lists(&to_ignore);
        let ignoring = (!to_ignore.is_empty()).then(|| Error::new(format_args!("To leave them out, give {ignoring}")));
        match doubts.into_iter().chain(ignoring).reduce(Error::and) {
            Some(doubts) => Err(outcome.err().into_iter().fold(doubts, Error::and)),
            None => Ok((outcome?, Record { notes, accounts: tables.into_iter().map(Uses::account).collect() })),
        }
    }
}

impl Uses {
    fn account(self) -> Account {
        let mut account =
            Account { table: self.subject, roles: BTreeMap::new(), unused: Vec::new(), order: Vec::new() };
        for (heading, role) in self.columns.into_values() {
            match role {
                Some(role) => {
                    account.order.extend((!account.roles.contains_key(&role)).then(|| role.clone()));
                    account.roles.entry(role).or_default().push(heading);
                }
                None => account.unused.push(heading),
            }
        }
        account
    }
}
