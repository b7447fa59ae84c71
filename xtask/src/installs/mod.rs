//! `cargo xtask installs`: each documented way to install hyp, tried outside the checkout.

mod pip;
mod rust;
mod sandbox;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use sandbox::Sandbox;

#[derive(clap::Args)]
pub struct Options {
    /// The routes to check; all by default. Those by git URL see what is committed
    routes: Vec<Route>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Route {
    /// cargo install from a path
    CargoPath,
    /// cargo install from a git URL
    CargoGit,
    /// A new crate that depends on hyp-grasp alone, by git URL
    EmbedGrasp,
    /// A new crate that depends on hyp, by git URL
    EmbedHyp,
    /// cargo install from the archives of cargo package
    Archives,
    /// pip install from a path
    PipPath,
    /// pip install from a git URL
    PipGit,
    /// pip install of the wheel from cargo xtask wheel
    Wheel,
}

pub fn run(options: &Options) -> Result<()> {
    let routes = if options.routes.is_empty() { Route::value_variants() } else { &options.routes };
    let outcomes: Vec<_> = routes.iter().map(|&route| check(route)).collect();
    for (route, outcome) in routes.iter().zip(&outcomes) {
        let name = route.to_possible_value().expect("no route is hidden");
        match outcome {
            Ok(()) => println!("{}: ok", name.get_name()),
            Err(error) => println!("{}: FAILED: {error:#}", name.get_name()),
        }
    }
    ensure!(outcomes.iter().all(Result::is_ok), "not every route works");
    Ok(())
}

fn check(route: Route) -> Result<()> {
    let sandbox = Sandbox::new()?;
    match route {
        Route::CargoPath => rust::install_from_path(&sandbox),
        Route::CargoGit => rust::install_from_git(&sandbox),
        Route::EmbedGrasp => rust::embed(&sandbox, "hyp-grasp", "hyp_grasp::hyp_core"),
        Route::EmbedHyp => rust::embed(&sandbox, "hyp", "hyp"),
        Route::Archives => rust::install_from_archives(&sandbox),
        Route::PipPath => pip::install_from_path(&sandbox),
        Route::PipGit => pip::install_from_git(&sandbox),
        Route::Wheel => pip::install_wheel(&sandbox),
    }
}
