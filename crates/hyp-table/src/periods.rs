//! Periods of time: numbers, dates however they are spelled, the days of timestamps, or several columns together.

use foldhash::HashMap;
use hyp_io::Error;
use jiff::civil::Date;
use jiff::fmt::strtime;

use crate::labels::Labels;
use crate::table::Table;

/// Spellings of a date whose separators have become spaces. The last two put the day before the month.
const DAY_FIRST: [&str; 10] = [
    "%d %b %y", "%d %b %Y", "%d %B %Y", "%b %d %y", "%b %d %Y", "%B %d %Y", "%Y %b %d", "%Y %m %d", "%d %m %y",
    "%d %m %Y",
];
const MONTH_FIRST: [&str; 2] = ["%m %d %y", "%m %d %Y"];

/// The periods of a table's rows.
#[derive(Clone, Debug)]
pub struct Periods {
    /// A date is named as in `2025-03-01`, so that two tables agree however they spell it.
    pub labels: Labels,
    /// Whether the labels are known to be in the order of time.
    pub is_ordered: bool,
}

/// A period's name, and the numbers by which it sorts if it has any.
type Moment = (String, Vec<i64>);

impl Table {
    /// Rows are in one period if they agree in all these columns, of which the coarsest comes first.
    pub fn periods(&self, columns: &[usize]) -> Result<Periods, Error> {
        let (mut moments, mut rows, mut is_ordered) = (vec![Moment::default()], vec![0; self.len()], true);
        let mut parts = columns.iter().map(|&column| self.moments(column)).collect::<Result<Vec<_>, _>>()?;
        // A date tells all that the other columns do of the order.
        parts.sort_by_key(|part| !part.are_dates);
        let has_date = parts.first().is_some_and(|part| part.are_dates && part.is_ordered);
        for part in parts {
            let (above, mut known) = (std::mem::take(&mut moments), HashMap::default());
            for (row, &index) in rows.iter_mut().zip(&part.rows) {
                let ((outer, outer_key), (name, key)) = (&above[*row as usize], &part.moments[index as usize]);
                *row = *known.entry((*row, index)).or_insert_with(|| {
                    moments.push((format!("{outer} {name}").trim_start().to_owned(), [&outer_key[..], key].concat()));
                    moments.len() as u32 - 1
                });
            }
            is_ordered &= has_date || part.is_ordered;
        }
        // Several spellings and times of one day become one period here.
        let mut sorted = moments.clone();
        sorted.sort_by(|one, other| (&one.1, &one.0).cmp(&(&other.1, &other.0)));
        sorted.dedup();
        let places = HashMap::from_iter(sorted.iter().map(|(name, _)| name).zip(0..));
        let places = Vec::from_iter(moments.iter().map(|(name, _)| places[name]));
        rows.iter_mut().for_each(|row| *row = places[*row as usize]);
        Ok(Periods { labels: Labels { names: sorted.into_iter().map(|(name, _)| name).collect(), rows }, is_ordered })
    }

    fn moments(&self, column: usize) -> Result<Part, Error> {
        let labels = self.labels(column)?;
        let readings = [false, true].map(|order| Vec::from_iter(labels.names.iter().map(|name| date(name, order))));
        let count = |dates: &[Option<Date>]| dates.iter().flatten().count();
        let is_ascending = |dates: &[Option<Date>]| dates.is_sorted() || dates.iter().rev().is_sorted();
        let merit = |dates: &[Option<Date>]| (count(dates), is_ascending(dates));
        let dates = &readings[usize::from(merit(&readings[1]) > merit(&readings[0]))];
        let are_dates = 2 * count(dates) > dates.len();
        let moment = |(name, date): (&String, &Option<Date>)| match date.filter(|_| are_dates) {
            Some(date) => (date.to_string(), vec![date.year().into(), date.day_of_year().into()]),
            None if are_dates => (name.clone(), Vec::new()),
            None => numbered(name),
        };
        let moments: Vec<Moment> = labels.names.iter().zip(dates).map(moment).collect();
        let unordered = Vec::from_iter((0..moments.len()).filter(|&index| moments[index].1.is_empty()));
        if let Some(&odd) = unordered.first().filter(|_| 2 * unordered.len() < moments.len()) {
            let cause = format!("{:?} is not a period like the others in this column", labels.names[odd]);
            return Err(self.fault(labels.first_row(odd), column, cause));
        }
        let is_ambiguous = are_dates && readings[0] != readings[1] && merit(&readings[0]) == merit(&readings[1]);
        let is_ordered = unordered.is_empty() && (!is_ambiguous || is_ascending(dates));
        Ok(Part { moments, rows: labels.rows, are_dates, is_ordered })
    }
}

/// One column of periods.
struct Part {
    moments: Vec<Moment>,
    rows: Vec<u32>,
    are_dates: bool,
    is_ordered: bool,
}

/// Whether all these texts could be periods: each is a date, a month, or has a number after a word for time.
pub fn look_like_periods<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    const WORDS: [&str; 12] = ["", "w", "wk", "week", "kw", "p", "period", "q", "m", "month", "d", "day"];
    texts.all(|text| {
        let letters: String =
            text.chars().filter(|letter| letter.is_alphabetic()).flat_map(char::to_lowercase).collect();
        let is_numbered = text.contains(|own: char| own.is_ascii_digit()) && WORDS.contains(&letters.as_str());
        is_numbered || month(&letters).is_some() || date(text, false).is_some()
    })
}

/// The day of a date or a timestamp.
fn date(text: &str, is_month_first: bool) -> Option<Date> {
    let day =
        text.split_once(':').map_or(text, |(before, _)| before.trim_end_matches(|own: char| own.is_ascii_digit()));
    let words = day.trim_end_matches('T').split(['-', '/', '.', ',', ' ']).filter(|word| !word.is_empty());
    // A day of the week may come first.
    let words: Vec<&str> = words.collect();
    let words = words.last_chunk::<3>().filter(|_| words.len() <= 4)?.join(" ");
    let formats = DAY_FIRST[..8].iter().chain(if is_month_first { &MONTH_FIRST } else { &DAY_FIRST[8..] });
    formats.filter_map(|format| Date::strptime(format, &words).ok()).find(|date| date.year() >= 1900)
}

fn month(word: &str) -> Option<i64> {
    ["%B", "%b"].iter().find_map(|format| strtime::parse(format, word).ok()?.month()).map(i64::from)
}

/// Such as `W07`, `2024-W07` or `Mar 2024`. A year sorts first, wherever it stands.
fn numbered(name: &str) -> Moment {
    // A frame with a gap somewhere writes the week 7 as 7.0.
    let name = name.strip_suffix(".0").unwrap_or(name);
    let runs = name.split(|own: char| !own.is_ascii_digit()).filter_map(|run| run.parse::<i64>().ok());
    let mut key: Vec<i64> = runs.chain(name.split(|own: char| !own.is_alphabetic()).filter_map(month)).collect();
    key.sort_by_key(|number| !(1900..2200).contains(number));
    (name.parse::<u64>().map_or_else(|_| name.to_owned(), |number| number.to_string()), key)
}
