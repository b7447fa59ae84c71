//! The trade-off between two measures.

use hyp::{FrontierPoint, Sense};
use hyp_models::Measure;
use hyp_report::chart::{Axis, Lines, Series};
use hyp_report::{Chart, Listing, number};
use hyp_table::Frame;
use serde_json::json;

use super::words::MOST_NAMES;
use super::{Evaluation, Found, writer};
use crate::model::Posed;

impl Posed {
    pub(super) fn add_frontier(&self, out: &mut Evaluation, found: &Found) {
        let Some((frontier, other)) =
            found.frontier.as_ref().zip(self.measures.as_ref().and_then(|own| own.goal().other()))
        else {
            return;
        };
        let (points, measures) = (frontier.points(), [self.measure(), other]);
        let keys = measures.map(|own| self.words.key_of(own));
        let entry = |own: &FrontierPoint| {
            let values = json!({ keys[0]: own.values[0], keys[1]: own.values[1] });
            json!({ "measures": values, "selected": own.selected, "selected_names": self.names(&own.selected), "proved": own.is_proved })
        };
        let entries = Vec::from_iter(points.iter().map(entry));
        let frame = (0..2)
            .fold(Frame::default(), |frame, side| frame.with(keys[side], points.iter().map(|own| own.values[side])));
        out.table("frontier", frame.with_keys(&["selected_names", "proved"], &entries));
        out.key("frontier", json!({ "complete": frontier.is_complete(), "points": entries }));
        let caption = match frontier.is_complete() {
            true => "No selection beats one of these on both measures, and there are no others.",
            false if points.iter().all(|point| point.is_proved) => {
                "No selection beats one of these on both measures. Others may lie between them."
            }
            false => "A point that is not proved may be beaten on both measures. Others may lie between them.",
        };
        out.document.listings.insert(0, self.points(points, measures).with_caption(caption));
        out.document.charts.splice(..0, (!points.is_empty()).then(|| self.trade_off(points, measures)));
    }

    fn points(&self, points: &[FrontierPoint], measures: [&Measure; 2]) -> Listing {
        let write = [0, 1].map(|side| writer(measures[side], points.iter().map(move |own| own.values[side])));
        let is_short = points.iter().all(|point| point.selected.len() <= MOST_NAMES);
        let row = |(index, point): (usize, &FrontierPoint)| {
            let names = match index.checked_sub(1).filter(|_| !is_short) {
                Some(above) => self.difference(&points[above].selected, &point.selected, None),
                None => self.listed(&point.selected),
            };
            [
                write[0](point.values[0]),
                write[1](point.values[1]),
                names + if point.is_proved { "" } else { " (not proved)" },
            ]
        };
        let [first, second] = measures.map(|own| self.words.label(own));
        let last = if is_short { "Selection" } else { "Selection, by its change from the row above" };
        Listing::new("The frontier", &[&first, &second, last], 0, points.iter().enumerate().map(row)).ending_in_text()
    }

    fn trade_off(&self, points: &[FrontierPoint], measures: [&Measure; 2]) -> Chart {
        let axis = |measure: &Measure| match measure {
            Measure::Share => Axis::linear(self.words.share).written_as(number::percent),
            Measure::Count => Axis::whole(self.words.count),
            _ => Axis::linear(&self.words.label(measure)),
        };
        // What is spent goes across, as in any chart of returns.
        let across = usize::from(self.measure().sense() == Sense::Maximize);
        let line =
            Series::line("Frontier", points.iter().map(|point| (point.values[across], point.values[1 - across])));
        let chart = Lines::new(axis(measures[across]), axis(measures[1 - across]), [line]);
        Chart::new("The trade-off", "Each dot is one selection. The line only joins them.", chart)
    }
}
