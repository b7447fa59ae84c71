//! `hyp STUB -AMPL`: the protocol by which AMPL, Pyomo and JuMP run a solver. It reads `STUB.nl` and writes `STUB.sol`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;

use crate::failure::Failure;
use crate::solving::SolveOptions;
use crate::{console, load};

const VERSION: &str = concat!("hyp ", env!("CARGO_PKG_VERSION"));

/// Each option's names, and its help. The first name is that of `hyp solve`, where that has the option.
const OPTIONS: [(&[&str], &str); 10] = [
    (&["time-limit", "timelim", "timelimit", "lim:time", "maxtime"], "Stop after so many seconds [default: 60]"),
    (&["gap", "mipgap", "mip:gap"], "Count as optimal within this relative gap [default: 1e-9]"),
    (&["threads", "tech:threads"], "Use this many threads [default: one per core]"),
    (&["seed", "tech:seed"], "The seed of all random choices [default: 0]"),
    (&["method"], "auto, exact, grasp, grasp-paper or milp [default: auto]"),
    (&["target"], "Stop at the first objective that is at least this good"),
    (&["restarts"], "Make this many GRASP restarts"),
    (&["objno", "obj:no"], "The objective, counted from 1; 0 for none"),
    (&["outlev", "tech:outlev"], "1 shows the progress [default: 0]"),
    (&["wantsol", "tech:wantsol"], "Accepted; the .sol file is always written"),
];

#[derive(Parser)]
#[command(no_binary_name = true, args_override_self = true)]
struct Options {
    #[command(flatten)]
    solving: SolveOptions,
    #[arg(long)]
    objno: Option<usize>,
    #[arg(long, default_value_t = 0)]
    outlev: u8,
    #[arg(long)]
    wantsol: Option<u8>,
}

/// `None` unless the arguments, without the program's name, are those of the protocol.
pub fn run(arguments: &[OsString]) -> Option<Result<(), Failure>> {
    Some(match arguments {
        [only] if only == "-v" => console::print(|out| writeln!(out, "{VERSION}")),
        [only] if only == "-=" => console::print(|out| {
            OPTIONS
                .iter()
                .try_for_each(|(names, help)| writeln!(out, "{}\n    {help}", names.join(", ").replace('-', "_")))
        }),
        [stub, mark, options @ ..] if mark == "-AMPL" => solve(Path::new(stub), options),
        _ => return None,
    })
}

/// Those in `$hyp_options` come first. Each is `name=value` or `name value`.
fn options(arguments: &[OsString]) -> Result<Options, Failure> {
    let given = std::env::var_os("hyp_options").into_iter().chain(arguments.iter().cloned());
    let text = Vec::from_iter(given.map(|own| own.to_string_lossy().into_owned())).join(" ");
    let mut words =
        text.split(|own: char| own.is_whitespace() || matches!(own, '=' | '"' | '\'')).filter(|word| !word.is_empty());
    let mut flags = Vec::new();
    while let Some(word) = words.next() {
        let name = word.to_lowercase().replace('_', "-");
        let Some((names, _)) = OPTIONS.iter().find(|(names, _)| names.contains(&name.as_str())) else {
            return Err(Failure::input(format_args!("there is no option {word:?}; `hyp -=` lists them")));
        };
        let value = words.next().ok_or_else(|| Failure::input(format_args!("the option {word:?} needs a value")))?;
        flags.push(format!("--{}={value}", names[0]));
    }
    Options::try_parse_from(flags).map_err(|error| {
        Failure::input(error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
    })
}

fn solve(stub: &Path, arguments: &[OsString]) -> Result<(), Failure> {
    let Options { solving, objno, outlev, .. } = options(arguments)?;
    let mut path = PathBuf::from(stub);
    if !load::is_nl(&path) {
        path.as_mut_os_string().push(".nl");
    }
    let solution_file = console::prepare(&path.with_extension("sol"), &[&path])?;
    let session = SolveOptions { quiet: outlev == 0, ..solving }.prepare(&[&path])?;
    let model = load::nl(&path, objno)?;
    let outcome = session.solve(model.problem())?.explained(model.problem(), &session.settings)?;

    let mut summary = format!("{VERSION}\n").into_bytes();
    outcome.write_verdict(&mut summary).map_err(Failure::other)?;
    let message = String::from_utf8_lossy(&summary);
    console::save(&solution_file, |out| model.write_solution(out, &outcome.best, &message))?;
    // AMPL shows the file's message itself.
    if outlev > 0 { console::print(|out| out.write_all(&summary)) } else { Ok(()) }
}
