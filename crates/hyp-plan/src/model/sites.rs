//! A location model's keys and tables.

use hyp::ProblemError;
use hyp_io::planning::{Frame, Rows};
use hyp_models::{Catchment, Location, SiteMap, Surface};
use serde_json::{Map, Value, json};

use super::{Results, flags, name, own_rows};
use crate::Layer;

#[derive(Clone, Debug)]
pub(crate) struct Sites {
    pub model: Location,
    pub map: Option<SiteMap>,
    pub rows: Option<Rows>,
    pub customers: Option<Rows>,
    pub assumptions: Option<String>,
}

impl Sites {
    pub fn add_keys(&self, keys: &mut Map<String, Value>, opened: &[usize]) -> Result<(), ProblemError> {
        let model = self.model.in_worst_scenario(opened);
        let (before, after) = (model.catchment(&[])?, model.catchment(opened)?);
        let shifts = |names: &[String], demand: fn(&Catchment) -> &[f64]| {
            let sites = names.iter().zip(demand(&before)).zip(demand(&after));
            sites.map(|((name, before), after)| json!({ "name": name, "before": before, "after": after })).collect()
        };
        keys.insert("captured_demand".into(), json!(after.candidates()));
        keys.insert("existing".into(), shifts(model.existing_names(), Catchment::existing));
        keys.insert("competitors".into(), shifts(model.competitor_names(), Catchment::competitors));
        Ok(())
    }

    pub fn results(&self, opened: &[usize]) -> Result<Results, ProblemError> {
        let catchment = self.model.in_worst_scenario(opened).catchment(opened)?;
        Ok(vec![("captured_demand", opened.iter().map(|&site| catchment.candidates()[site]).collect())])
    }

    pub fn tables(&self, opened: &[usize]) -> Result<Vec<(&'static str, Frame)>, ProblemError> {
        let model = self.model.in_worst_scenario(opened);
        let (before, after, count) = (model.catchment(&[])?, model.catchment(opened)?, model.problem().variables());
        let (existing, rivals) = (model.existing_names(), model.competitor_names());
        let roles = flags(count, opened).map(|is_opened| if is_opened { "new" } else { "not opened" });
        let roles = roles.chain(existing.iter().map(|_| "already open")).chain(rivals.iter().map(|_| "competitor"));
        let demand = |own: &Catchment| [own.candidates(), own.existing(), own.competitors()].concat();
        let sites = Frame::default()
            .with(
                "site",
                (0..count).map(|site| name(model.problem(), site)).chain(existing.iter().chain(rivals).cloned()),
            )
            .with("role", roles)
            .with("demand_before", demand(&before))
            .with("demand_after", demand(&after));
        let shares = after.customer_shares();
        let customers = own_rows(self.customers.as_ref(), "customer", (0..shares.len()).map(|index| index.to_string()))
            .with("share_before", before.customer_shares().iter().copied())
            .with("captured_share", shares.iter().copied())
            .with("captured_demand", shares.iter().zip(model.demand()).map(|(share, demand)| share * demand));
        Ok(vec![("sites", self.placed(sites, Layer::Sites)), ("customers", self.placed(customers, Layer::Customers))])
    }

    /// East first, as GeoJSON has them.
    pub fn points(&self, layer: Layer) -> Option<Vec<[f64; 2]>> {
        let map = self.map.as_ref()?;
        let mut points = match layer {
            Layer::Sites => [&map.candidates[..], &map.existing, &map.competitors].concat(),
            Layer::Customers => map.customers.clone(),
        };
        points.iter_mut().filter(|_| map.surface == Surface::Earth).for_each(|point| point.reverse());
        Some(points)
    }

    /// Adds the coordinates, unless the user's own columns have those headings.
    fn placed(&self, frame: Frame, layer: Layer) -> Frame {
        let is_earth = self.map.as_ref().is_some_and(|map| map.surface == Surface::Earth);
        let [east, north] = if is_earth { ["lon", "lat"] } else { ["x", "y"] };
        match self.points(layer).filter(|_| frame.column(east).is_none() && frame.column(north).is_none()) {
            Some(points) => {
                frame.with(east, points.iter().map(|point| point[0])).with(north, points.iter().map(|point| point[1]))
            }
            None => frame,
        }
    }
}
