//! The map. Places are set by percentages, so markers and names keep their size at any width.

use std::collections::BTreeMap;

use hyp_models::{Location, SiteMap};
use maud::{Markup, html};

use super::Outcome;
use super::frame::Frame;
use super::labels::{self, Label};
use crate::chart::length;
use crate::findings::variable_name;
use crate::number;

/// More customers than this are pooled on a grid with [`CELLS`] cells a side.
const MOST_CIRCLES: usize = 1200;
const CELLS: f64 = 44.0;

/// A kind of site: its class in style.css, its entry in the legend, and its outline.
type Kind = (&'static str, &'static str, &'static str);
const UNOPENED: Kind = ("unopened", "Not opened", "M0-5 5 0 0 5-5 0z");
const RIVAL: Kind = ("rival", "Competitor", "M0-7 7 6H-7z");
const EXISTING: Kind = ("existing", "Already open", "M-6-6H6V6H-6z");
const NEW: Kind = ("new", "To open", "M0-10 10 0 0 10-10 0z");

struct Marker {
    kind: Kind,
    name: String,
    place: [f64; 2],
    demand: f64,
}

#[derive(Default)]
struct Circle {
    place: [f64; 2],
    demand: f64,
    captured: f64,
}

pub(super) fn caption(map: &SiteMap) -> String {
    let what = if map.customers.len() > MOST_CIRCLES { "groups of nearby customers" } else { "customers" };
    format!("Circles are {what}, sized by demand. The bluer a circle, the more of it is captured.")
}

pub(super) fn draw(model: &Location, map: &SiteMap, outcome: &Outcome) -> Markup {
    let frame = Frame::around(map);
    let (circles, markers) = (circles(model, map, outcome, &frame), markers(model, map, outcome, &frame));
    let busiest = circles.iter().map(|circle| circle.demand).fold(0.0, f64::max);
    let largest_radius = (0.5 / (circles.len() as f64).sqrt()).min(0.045);
    let new_sites = outcome.opened.iter().filter_map(|&site| {
        Some((variable_name(model.problem(), "site", site), frame.place(*map.candidates.get(site)?)))
    });
    let labels = labels::arrange(&new_sites.collect::<Vec<_>>(), frame.shape());
    html! {
        ul.legend.key {
            @for kind in [NEW, EXISTING, RIVAL, UNOPENED] {
                @if markers.iter().any(|marker| marker.kind == kind) {
                    li { svg viewBox="-11 -11 22 22" { path class=(kind.0) d=(kind.2) {} } (kind.1) }
                }
            }
            li { "Captured: 0%" b {} "100%" }
        }
        svg.map role="img" aria-label="Map of customers and sites" style=(format!("--shape:{:.3}", frame.shape())) {
            @for Circle { place: [x, y], demand, captured } in &circles {
                circle cx=(length(*x)) cy=(length(*y)) r=(length(largest_radius * (demand / busiest).sqrt().max(0.2)))
                    style=(format!("--share:{:.0}%", 100.0 * captured / demand)) {}
            }
            @for Marker { kind, name, place: [x, y], demand } in &markers {
                svg x=(length(*x)) y=(length(*y)) {
                    path class=(kind.0) d=(kind.2) { title { (name) ": " (number::significant(*demand, 4)) } }
                }
            }
            @for Label { text, place: [x, y], offset: [dx, dy] } in &labels {
                text x=(length(*x)) y=(length(*y)) dx=(dx.round()) dy=(dy.round()) text-anchor=(anchor(*dx)) { (text) }
            }
        }
    }
}

/// The circles that have demand, the largest at the back.
fn circles(model: &Location, map: &SiteMap, outcome: &Outcome, frame: &Frame) -> Vec<Circle> {
    let is_pooled = map.customers.len() > MOST_CIRCLES;
    let mut cells = BTreeMap::<[usize; 2], Circle>::new();
    let customers = map.customers.iter().zip(model.demand()).zip(outcome.after.customer_shares());
    for (index, ((&point, demand), share)) in customers.enumerate() {
        let place = frame.place(point);
        let cell = if is_pooled { place.map(|fraction| (fraction * CELLS) as usize) } else { [index, 0] };
        let circle = cells.entry(cell).or_default();
        circle.place = if is_pooled { cell.map(|step| (step as f64 + 0.5) / CELLS) } else { place };
        circle.demand += demand;
        circle.captured += demand * share;
    }
    let mut circles: Vec<_> = cells.into_values().filter(|circle| circle.demand > 0.0).collect();
    circles.sort_by(|a, b| b.demand.total_cmp(&a.demand));
    circles
}

/// The sites, with the new ones last so that they are drawn on top.
fn markers(model: &Location, map: &SiteMap, outcome: &Outcome, frame: &Frame) -> Vec<Marker> {
    let marker = |kind, name, point, demand| Marker { kind, name, place: frame.place(point), demand };
    let candidates =
        map.candidates.iter().zip(outcome.after.candidates()).enumerate().map(|(site, (&point, &demand))| {
            let kind = if outcome.opened.contains(&site) { NEW } else { UNOPENED };
            marker(kind, variable_name(model.problem(), "site", site), point, demand)
        });
    let mut markers: Vec<_> = candidates.collect();
    for (kind, names, points, demand) in [
        (RIVAL, model.competitor_names(), &map.competitors, outcome.after.competitors()),
        (EXISTING, model.existing_names(), &map.existing, outcome.after.existing()),
    ] {
        let sites = names.iter().zip(points).zip(demand);
        markers.extend(sites.map(|((name, &point), &demand)| marker(kind, name.clone(), point, demand)));
    }
    markers.sort_by_key(|marker| marker.kind == NEW);
    markers
}

/// Text grows away from its marker.
fn anchor(offset: f64) -> &'static str {
    match offset {
        0.0 => "middle",
        ..0.0 => "end",
        _ => "start",
    }
}
