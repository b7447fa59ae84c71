//! `hyp generate`.

use std::path::{Path, PathBuf};

use hyp_core::{Problem, ProblemError};
use hyp_models::generate::{Capture, MixedLogit, Paper, PaperTable, Sparse, Uniform};

use crate::console;
use crate::failure::Failure;

/// Write a random problem; the same options give the same file on every platform
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    family: Family,
    /// Which problem of the family to draw [default: 0, or 1 for paper]
    #[arg(long, global = true, value_name = "N")]
    seed: Option<u64>,
    /// Write the problem here instead of to standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Family {
    /// The paper's own problems; the sizes and seed of a printed row give that row's problem
    Paper(PaperArgs),
    /// Maximise, with integers from -100 to 100, drawn again until feasible
    Signed(UniformArgs),
    /// Minimise, with integers from 1 to 100
    Positive(UniformArgs),
    /// A mixed-logit assortment, with revenues from 1 to 3 and weights from 0 to 1
    Assortment(AssortmentArgs),
    /// Maximum capture on a square of side 30, under exponential decay
    Capture(CaptureArgs),
    /// Maximise ratios that hold a few variables each, with integers from 1 to 100
    Sparse(SparseArgs),
}

#[derive(clap::Args)]
struct Shape {
    /// The number of variables
    #[arg(short = 'n', long, value_name = "N")]
    variables: usize,
    /// The number of ratios
    #[arg(short = 'm', long, value_name = "M")]
    ratios: usize,
}

#[derive(clap::Args)]
struct UniformArgs {
    #[command(flatten)]
    shape: Shape,
    /// Exactly how many variables to select
    #[arg(short = 'p', long, value_name = "P")]
    select: usize,
}

#[derive(clap::Args)]
struct PaperArgs {
    /// 1 for integers from -100 to 100, or 2 for integers from 1 to 100; both minimise
    #[arg(long, value_name = "1|2", value_parser = paper_table)]
    table: PaperTable,
    #[command(flatten)]
    sizes: UniformArgs,
}

fn paper_table(text: &str) -> Result<PaperTable, &'static str> {
    text.parse().ok().and_then(PaperTable::numbered).ok_or("the paper's tables are 1 and 2")
}

#[derive(clap::Args)]
struct SparseArgs {
    #[command(flatten)]
    shape: Shape,
    /// The number of variables in each ratio
    #[arg(short = 'k', long, value_name = "K", default_value_t = 10)]
    nonzeros: usize,
    /// Exactly how many variables to select [default: any number]
    #[arg(short = 'p', long, value_name = "P")]
    select: Option<usize>,
}

#[derive(clap::Args)]
struct AssortmentArgs {
    /// The number of products
    #[arg(short = 'n', long, value_name = "N")]
    products: usize,
    /// The number of customer segments
    #[arg(short = 'm', long, value_name = "M")]
    segments: usize,
    /// The most products to offer
    #[arg(short = 'p', long, value_name = "P")]
    max_products: Option<usize>,
    /// The weight of buying nothing
    #[arg(long, value_name = "WEIGHT", default_value_t = 5.0)]
    no_purchase: f64,
    /// How many random products each segment considers [default: all]
    #[arg(short = 'k', long, value_name = "K")]
    considered: Option<usize>,
    /// Give each product a size from 0 to 1, and limit their total
    #[arg(long, value_name = "CAPACITY")]
    space: Option<f64>,
    /// Split the products into this many equal groups
    #[arg(long, value_name = "N", requires = "max_per_group")]
    groups: Option<usize>,
    /// The most products to offer from each group
    #[arg(long, value_name = "N", requires = "groups")]
    max_per_group: Option<usize>,
}

#[derive(clap::Args)]
struct CaptureArgs {
    /// The number of customers
    #[arg(short = 'm', long, value_name = "M")]
    customers: usize,
    /// The number of candidate sites
    #[arg(short = 'n', long, value_name = "N")]
    sites: usize,
    /// Exactly how many sites to open
    #[arg(short = 'p', long, value_name = "P")]
    open: usize,
    /// The number of competitors [default: one per ten sites]
    #[arg(long, value_name = "N")]
    competitors: Option<usize>,
    /// A site at distance d has utility -beta d
    #[arg(long, default_value_t = 1.0)]
    beta: f64,
    /// A competitor at distance d has utility -alpha beta d
    #[arg(long, default_value_t = 1.0)]
    alpha: f64,
    /// Write customers.csv, sites.csv and competitors.csv for `hyp locate` into this folder instead
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["output", "beta", "alpha"])]
    tables: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let seed = args.seed.unwrap_or(if matches!(args.family, Family::Paper(_)) { 1 } else { 0 });
    if let Family::Capture(capture @ CaptureArgs { tables: Some(folder), .. }) = &args.family {
        return write_tables(capture.generator(), seed, folder);
    }
    let output = console::prepare(args.output.as_deref().unwrap_or(Path::new("-")), &[])?;
    let problem = args.family.generate(seed).map_err(Failure::input)?;
    console::save(&output, |out| hyp_io::write_json(out, &problem))
}

impl Family {
    fn generate(&self, seed: u64) -> Result<Problem, ProblemError> {
        match self {
            Self::Paper(PaperArgs { table, sizes }) => {
                Paper::new(*table, sizes.shape.variables, sizes.shape.ratios, sizes.select).generate(seed)
            }
            Self::Signed(args) => Uniform::signed(args.shape.variables, args.shape.ratios, args.select).generate(seed),
            Self::Positive(args) => {
                Uniform::positive(args.shape.variables, args.shape.ratios, args.select).generate(seed)
            }
            Self::Assortment(args) => args.generator().generate(seed),
            Self::Capture(args) => args.generator().generate(seed),
            Self::Sparse(args) => {
                let generator = Sparse::new(args.shape.variables, args.shape.ratios, args.nonzeros);
                apply(generator, args.select, Sparse::select).generate(seed)
            }
        }
    }
}

impl AssortmentArgs {
    fn generator(&self) -> MixedLogit {
        let generator = MixedLogit::new(self.products, self.segments).no_purchase(self.no_purchase);
        let generator = apply(generator, self.max_products, MixedLogit::max_products);
        let generator = apply(generator, self.considered, MixedLogit::considered);
        let generator = apply(generator, self.space, MixedLogit::space);
        apply(generator, self.groups.zip(self.max_per_group), |generator, (count, max)| generator.groups(count, max))
    }
}

impl CaptureArgs {
    fn generator(&self) -> Capture {
        let generator = Capture::new(self.customers, self.sites, self.open).beta(self.beta).alpha(self.alpha);
        apply(generator, self.competitors, Capture::competitors)
    }
}

/// Calls a generator's setter if its option was given.
fn apply<G, T>(generator: G, option: Option<T>, set: impl FnOnce(G, T) -> G) -> G {
    match option {
        Some(value) => set(generator, value),
        None => generator,
    }
}

fn write_tables(generator: Capture, seed: u64, folder: &Path) -> Result<(), Failure> {
    let (map, demand) = generator.region(seed).map_err(Failure::input)?;
    std::fs::create_dir_all(folder).map_err(|error| Failure::other(format_args!("{}: {error}", folder.display())))?;
    for (kind, points, demand) in [
        ("customer", &map.customers, Some(&demand)),
        ("site", &map.candidates, None),
        ("competitor", &map.competitors, None),
    ] {
        console::save(&console::prepare(&folder.join(format!("{kind}s.csv")), &[])?, |out| {
            writeln!(out, "{kind},x,y{}", if demand.is_some() { ",demand" } else { "" })?;
            points.iter().enumerate().try_for_each(|(index, [x, y])| {
                let demand = demand.map(|demand| format!(",{}", demand[index])).unwrap_or_default();
                writeln!(out, "{kind} {},{x},{y}{demand}", index + 1)
            })
        })?;
    }
    Ok(())
}
