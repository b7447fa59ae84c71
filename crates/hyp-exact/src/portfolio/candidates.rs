//! The bounds that one search may use, with the data that its threads share.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hyp_core::Monitor;

use super::erased::AnyBound;
use super::leader::{self, BY_PREFERENCE};
use crate::bounds::{self, Columns};
use crate::domain::Domain;
use crate::model::Model;
use crate::outcome::Subsolver;
use crate::parameters::Technique::{self, *};

/// Each is made when a thread first asks for it, and is `None` within if the model does not fit it.
type Prototype = OnceLock<Option<Mutex<Box<dyn AnyBound>>>>;

pub(crate) struct Candidates {
    /// The leader comes first.
    list: Vec<(Technique, Prototype)>,
    columns: OnceLock<Option<Arc<Columns>>>,
    subsolve: Subsolver,
}

impl Candidates {
    /// Finds the leader, and moves the terms that it does not fit to the model's strays. `None` if the monitor says stop.
    pub fn choose(monitor: &Monitor, model: &mut Model, root: &Domain, subsolve: Subsolver) -> Option<Self> {
        let parameters = model.parameters;
        for (index, leader) in parameters.leader.into_iter().chain(BY_PREFERENCE).enumerate() {
            monitor.should_stop().is_none().then_some(())?;
            let is_forced = index == 0 && parameters.leader.is_some();
            let is_wanted =
                is_forced || leader == Boxes || parameters.uses(leader) && leader::suits(leader, model, root);
            if !is_wanted {
                continue;
            }
            if let Some(own) = Self::led_by(leader, monitor, model, root, subsolve) {
                return Some(own);
            }
            if let Some(marks) = leader::strays(leader, model, root).filter(|marks| marks.contains(&true)) {
                model.set_strays(&marks);
                if let Some(own) = Self::led_by(leader, monitor, model, root, subsolve) {
                    return Some(own);
                }
                model.terms.append(&mut model.strays);
            }
        }
        None
    }

    /// `None` unless the leader fits all the terms.
    fn led_by(leader: Technique, monitor: &Monitor, model: &Model, root: &Domain, subsolve: Subsolver) -> Option<Self> {
        let challengers = challengers(leader, model).iter().filter(|&&own| model.parameters.uses(own));
        let list = [&leader].into_iter().chain(challengers).map(|&own| (own, OnceLock::new())).collect();
        Some(Self { list, columns: OnceLock::new(), subsolve })
            .filter(|own| own.prototype(0, monitor, model, root).is_some())
    }

    pub fn leader(&self) -> Technique {
        self.list[0].0
    }

    /// About the work of bounding the root.
    pub fn root_work(&self, model: &Model) -> f64 {
        const STEPS: f64 = 30.0;
        let leader = self.list[0].1.get().and_then(Option::as_ref);
        STEPS
            * model.entries as f64
            * leader.map_or(0.0, |own| own.lock().unwrap_or_else(PoisonError::into_inner).work_per_pair())
    }

    pub(super) fn techniques(&self) -> impl Iterator<Item = Technique> {
        self.list.iter().map(|&(technique, _)| technique)
    }

    /// One thread's instance of a candidate, if the model fits it.
    pub(super) fn instance(
        &self,
        index: usize,
        monitor: &Monitor,
        model: &Model,
        root: &Domain,
    ) -> Option<Box<dyn AnyBound>> {
        Some(self.prototype(index, monitor, model, root)?.lock().unwrap_or_else(PoisonError::into_inner).fork())
    }

    fn prototype(
        &self,
        index: usize,
        monitor: &Monitor,
        model: &Model,
        root: &Domain,
    ) -> Option<&Mutex<Box<dyn AnyBound>>> {
        let (technique, prototype) = &self.list[index];
        prototype.get_or_init(|| self.build(*technique, monitor, model, root).map(Mutex::new)).as_ref()
    }

    fn build(&self, bound: Technique, monitor: &Monitor, model: &Model, root: &Domain) -> Option<Box<dyn AnyBound>> {
        let columns = || self.columns.get_or_init(|| Columns::new(model, root).map(Arc::new)).clone();
        Some(match bound {
            Blocks => Box::new(bounds::Blocks::new(monitor.problem(), model, self.subsolve)?),
            Linear => Box::new(bounds::Linear::new(model)?),
            SingleRatio => Box::new(bounds::SingleRatio::new(model, root)?),
            Cuts => Box::new(bounds::Cuts::new(model, root)?),
            Capture => Box::new(bounds::Capture::new(model, monitor)?),
            Decomposition => Box::new(bounds::Decomposition::new(model, root)?),
            Revenue if self.leader() == Revenue => {
                // Nothing stronger is at hand to see a cheap product take buyers from a dear one.
                (model.parameters.leader == Some(Revenue) || model.terms.iter().all(bounds::is_rising)).then_some(())?;
                Box::new(bounds::Revenue::new(model, bounds::Sparse)?)
            }
            Revenue => Box::new(bounds::Revenue::new(model, columns()?)?),
            Cone => Box::new(bounds::Cone::new(columns()?)),
            Diagonal => Box::new(bounds::Diagonal::new(columns()?)?),
            Chords => Box::new(bounds::Chords::new(model, root)?),
            _ => Box::new(bounds::Boxes::over(0..model.terms.len())),
        })
    }
}

/// The bounds that may do better than a leader on some node.
fn challengers(leader: Technique, model: &Model) -> &'static [Technique] {
    match leader {
        Cone if bounds::Chords::suits(model) => &[Revenue, Diagonal, Cuts, Chords],
        Cone => &[Revenue, Diagonal, Cuts],
        Cuts if leader::is_capture(model) => &[Capture],
        Cuts => &[Cone],
        Capture | Decomposition | Revenue | Boxes => &[Cuts],
        _ => &[],
    }
}
