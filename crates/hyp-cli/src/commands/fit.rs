//! `hyp fit`.

use std::io::Write;
use std::path::PathBuf;

use hyp_io::OutputFile;
use hyp_io::planning::{VisitOptions, VisitTables, fit_sales, fit_visits};
use hyp_plan::Estimate;

use super::planning::{Coordinates, DecayKind, Outputs, ScaleOptions, TableOptions, amount};
use crate::failure::Failure;
use crate::{console, load};

/// Estimate preferences from what customers did
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    data: Data,
}

#[derive(clap::Subcommand)]
enum Data {
    Visits(VisitArgs),
    Sales(SalesArgs),
}

/// Fit how a site's pull falls with distance and grows with size
#[derive(clap::Args)]
struct VisitArgs {
    /// CSV or .xlsx with the columns customer, site, time and visits; with no time, coordinates give the distances
    #[arg(value_name = "FILE")]
    visits: PathBuf,

    /// The sites that were visited, with a name and an attractiveness or size
    #[arg(long, value_name = "FILE")]
    sites: PathBuf,

    /// More such sites
    #[arg(long, value_name = "FILE")]
    competitors: Option<PathBuf>,

    /// The customers' coordinates, if the visits have neither those nor times
    #[arg(long, value_name = "FILE")]
    customers: Option<PathBuf>,

    /// The decay to fit [default: the one that fits better]
    #[arg(long)]
    decay: Option<DecayKind>,

    /// Hold the exponent on the size at this value [default: fitted]
    #[arg(long, value_name = "POWER", value_parser = amount, allow_negative_numbers = true)]
    size_exponent: Option<f64>,

    /// Count shorter distances as this one
    #[arg(long, value_name = "D", value_parser = amount, default_value_t = 0.0)]
    min_distance: f64,

    /// What x and y are [default: told from their headings and values]
    #[arg(long, value_name = "KIND")]
    coordinates: Option<Coordinates>,

    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    delivery: Delivery,
}

/// Fit preference weights to what was sold while the range on offer changed
#[derive(clap::Args)]
struct SalesArgs {
    /// CSV or .xlsx with the columns period, product, units, and an optional segment
    #[arg(value_name = "FILE")]
    sales: PathBuf,

    #[command(flatten)]
    scale: ScaleOptions,

    /// A table of products, whose rows and columns --save-products keeps
    #[arg(long, value_name = "FILE")]
    products: Option<PathBuf>,

    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    delivery: Delivery,

    /// Save the products with their weights, for hyp assort --products
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    save_products: Option<PathBuf>,

    /// Save the segments, for hyp assort --segments
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    save_segments: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct Delivery {
    /// Print the fit as hyp-fit/1 JSON
    #[arg(long)]
    json: bool,

    /// Save the fit as hyp-fit/1 JSON
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Save a report as one self-contained page
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<(), Failure> {
    match args.data {
        Data::Visits(args) => visits(&args),
        Data::Sales(args) => sales(&args),
    }
}

fn visits(args: &VisitArgs) -> Result<(), Failure> {
    let mut outputs =
        Outputs::new([Some(&args.visits), Some(&args.sites), args.competitors.as_ref(), args.customers.as_ref()]);
    let files = args.delivery.prepare(&mut outputs)?;
    let mut tables = VisitTables::new(args.tables.open(&args.visits)?, args.tables.open(&args.sites)?);
    tables = args.tables.optional(&args.competitors)?.into_iter().fold(tables, VisitTables::with_competitors);
    tables = args.tables.optional(&args.customers)?.into_iter().fold(tables, VisitTables::with_customers);
    let mut options = VisitOptions::default();
    (options.shape, options.coordinates) = (args.decay.map(Into::into), args.coordinates.map(Into::into));
    (options.size_exponent, options.min_distance) = (args.size_exponent, args.min_distance);
    options.columns.clone_from(&args.tables.columns);
    args.delivery.deliver(&fit_visits(tables, &options)?.into(), &files)
}

fn sales(args: &SalesArgs) -> Result<(), Failure> {
    let mut outputs = Outputs::new([Some(&args.sales), args.scale.visitors.as_ref(), args.products.as_ref()]);
    let files = args.delivery.prepare(&mut outputs)?;
    let table_files = [
        outputs.prepare("--save-products", &args.save_products)?,
        outputs.prepare("--save-segments", &args.save_segments)?,
    ];
    let fitted = fit_sales(
        args.scale.open(&args.sales, &args.tables)?,
        args.tables.optional(&args.products)?,
        &args.tables.columns,
    )?;
    let tables = table_files.iter().zip([&fitted.products, &fitted.segments]);
    let saved = tables.filter_map(|(file, frame)| Some(console::save(file.as_ref()?, |out| frame.write_csv(out))));
    let saved = Failure::first_of(saved);
    Failure::first_of([args.delivery.deliver(&fitted.into(), &files), saved])
}

impl Delivery {
    fn prepare(&self, outputs: &mut Outputs) -> Result<[Option<OutputFile>; 2], Failure> {
        load::check_one_standard_input(outputs.inputs.iter().map(PathBuf::as_path))?;
        Ok([outputs.prepare("--output", &self.output)?, outputs.prepare("--report", &self.report)?])
    }

    /// Each destination is tried even if another fails.
    fn deliver(&self, estimate: &Estimate, [output, report]: &[Option<OutputFile>; 2]) -> Result<(), Failure> {
        estimate.notes().iter().for_each(console::notice);
        let json = |out: &mut dyn Write| estimate.write_json(out);
        let saved = output.as_ref().map_or(Ok(()), |file| console::save(file, json));
        let printed = match self.json || saved.is_err() {
            true => console::print(json),
            false => console::print(|out| out.write_all(estimate.to_text().as_bytes())),
        };
        let page = |file| console::save(file, |out| out.write_all(estimate.to_html().as_bytes()));
        Failure::first_of([saved, printed, report.as_ref().map_or(Ok(()), page)])
    }
}
