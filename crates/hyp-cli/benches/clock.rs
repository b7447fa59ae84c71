//! Whether large jobs keep their time limit and their memory, and how soon Ctrl-C ends them. It needs a POSIX shell.
//!
//! `cargo bench -p hyp-cli --bench clock [-- JOBS...]`, where the jobs are `layers`, `chain`, `scenarios`, `country`, `sales` and
//! `survey`.

mod tables;
mod usage;

use std::io::Result;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rand::Rng;

use tables::{LOCATE, Scratch, cells, is_wanted};
use usage::{hyp, measure};

/// The moments at which Ctrl-C is tried, in seconds.
const INTERRUPTS: [f64; 3] = [0.7, 2.0, 4.5];

fn main() -> Result<()> {
    let mut own = Scratch::new(0)?;
    println!("| Job | In all | Status | Gap | Slowest end after Ctrl-C |\n|---|---|---|---|---|");
    if is_wanted("layers") {
        own.market([20_000, 500, 0, 3000], 100.0, 0)?;
        let files = "--report report.html --save-sites sites.geojson --save-customers customers.geojson";
        run(&own, "layers", &format!("{LOCATE} --beta 0.1 --open 50 --time-limit 15 {files}"), None)?;
    }
    if is_wanted("chain") {
        chain(&mut own)?;
        let tables = "assort --products products.csv --segments segments.csv --stores stores.csv";
        run(
            &own,
            "chain",
            &format!("{tables} --max-products 100 --max-per-store 30 --time-limit 15 --report report.html"),
            None,
        )?;
    }
    if is_wanted("scenarios") {
        own.market([20_000, 500, 0, 50], 100.0, 20)?;
        let job = format!("{LOCATE} --beta 0.2 --open 20 --time-limit 3");
        run(&own, "one scenario", &job, None)?;
        run(&own, "20 scenarios", &format!("{job} --scenarios {}", &cells(20, |at| format!("d{at}"))[1..]), None)?;
    }
    if is_wanted("country") {
        measure(
            hyp()
                .current_dir(&own.folder)
                .args("generate capture --customers 100000 --sites 2000 --open 100 --tables .".split(' ')),
        )?;
        run(&own, "country", &format!("{LOCATE} --beta 1 --open 100 --report report.html"), None)?;
    }
    if is_wanted("sales") {
        sales(&mut own)?;
        run(&own, "sales", "fit sales sales.csv --market-share 50%", None)?;
    }
    if is_wanted("survey") {
        own.market([20_000, 0, 450, 50], 100.0, 0)?;
        own.table("visits.csv", "customer,site,visits", 100_000, |row, random| {
            format!("c{},s{},{}", row / 5, random.random_range(0..450), random.random_range(1..9))
        })?;
        run(
            &own,
            "survey",
            "fit visits visits.csv --customers customers.csv --sites sites.csv --competitors competitors.csv",
            Some(1_000_000),
        )?;
    }
    Ok(())
}

/// Runs a job on two threads, perhaps with its address space capped at so many kilobytes.
fn run(own: &Scratch, name: &str, line: &str, cap: Option<u32>) -> Result<()> {
    let mut command = Command::new("sh");
    let script = format!(
        "{} exec \"$0\" {line} --threads 2 --output result.json",
        cap.map(|own| format!("ulimit -v {own};")).unwrap_or_default()
    );
    command.current_dir(&own.folder).args(["-c", &script]).arg(hyp().get_program());
    let (usage, result, mut slowest) = (measure(&mut command)?, own.result()?, Duration::ZERO);
    for seconds in INTERRUPTS {
        let mut child = command.stdout(Stdio::null()).spawn()?;
        std::thread::sleep(Duration::from_secs_f64(seconds));
        if child.try_wait()?.is_none() {
            let sent = Instant::now();
            Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status()?;
            child.wait()?;
            slowest = slowest.max(sent.elapsed());
        }
    }
    let gap = result["gap"].as_f64().map(|gap| format!("{:.2}%", 100.0 * gap)).unwrap_or_default();
    println!(
        "| {name} | {usage} | {} | {gap} | {:.2} s |",
        result["status"].as_str().unwrap_or("fitted"),
        slowest.as_secs_f64()
    );
    Ok(())
}

/// 3,000 stores and 400 products, with three segments.
fn chain(own: &mut Scratch) -> Result<()> {
    own.table("products.csv", "product,revenue,a,b,c", 400, |row, random| {
        format!(
            "p{row},{:.2}{}",
            random.random_range(1.0..9.0),
            cells(3, |_| format!("{:.4}", random.random_range(0.001..0.1)))
        )
    })?;
    own.table("segments.csv", "segment,no_purchase", 3, |row, _| format!("{},1", ["a", "b", "c"][row]))?;
    own.table("stores.csv", "store,a,b,c", 3000, |row, random| {
        format!("store {row}{}", cells(3, |_| random.random_range(10..900)))
    })
}

/// 104 weeks of 3,000 products in 50 stores, with a row for each, and a fifth of them on promotion.
fn sales(own: &mut Scratch) -> Result<()> {
    let sizes = Vec::from_iter((0..3000).map(|_| own.random.random_range(-1.0..3.0_f64).exp()));
    own.table("sales.csv", "week,store,product,units,price,deal", 104 * 50 * 3000, |row, random| {
        let (product, is_deal) = (row % 3000, random.random_bool(0.2));
        let cut = if is_deal { [0.7, 0.8, 0.9_f64][random.random_range(0..3)] } else { 1.0 };
        let units = (sizes[product] * cut.powi(-2) * random.random_range(0.0..2.0)).round();
        format!(
            "{},{},p{product},{units},{:.2},{}",
            row / 150_000,
            row / 3000 % 50,
            cut * (2 + product % 7) as f64,
            u8::from(is_deal)
        )
    })
}
