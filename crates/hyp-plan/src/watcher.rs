//! Follows a plan from another thread, to show its progress.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hyp::Progress;

use crate::{Request, Stage, figures};

/// Knows how far a plan has come.
#[derive(Clone, Debug, Default)]
pub struct Watcher(Arc<Mutex<(Option<Stage>, Option<Progress>)>>);

impl Watcher {
    /// Makes a request report to a new watcher.
    pub fn of(request: &mut Request) -> Self {
        let watcher = Self::default();
        let (observer, listener) = (watcher.clone(), watcher.clone());
        request.settings.budget = request.settings.budget.clone().with_further_observer(move |progress| {
            observer.latest().1 = Some(*progress);
            ControlFlow::Continue(())
        });
        request.on_stage = Some(Arc::new(move |stage| listener.latest().0 = Some(stage)));
        watcher
    }

    /// The stage, or the main solve's figures.
    pub fn line(&self) -> String {
        let stage = self.latest().0.filter(|&stage| stage != Stage::Solve);
        stage.map_or_else(|| self.figures(), |stage| format!("working out {stage}"))
    }

    /// The main solve's best value, bound and gap.
    pub fn figures(&self) -> String {
        let latest = self.latest().1;
        let [best, bound] =
            [latest.and_then(|own| own.objective), latest.and_then(|own| own.bound)].map(figures::optional);
        format!(
            "best {best}  bound {bound}  gap {}",
            latest.and_then(|own| own.gap()).map_or("-".into(), figures::percent)
        )
    }

    fn latest(&self) -> MutexGuard<'_, (Option<Stage>, Option<Progress>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
