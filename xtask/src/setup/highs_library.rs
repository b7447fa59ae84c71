//! Builds the HiGHS sources that ship inside `highs-sys` into a static library.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, Result};
use serde_json::Value;

use super::{Zig, build_tools, install_once, output_of};
use crate::workspace;

const CMAKE_OPTIONS: [&str; 11] = [
    "CMAKE_BUILD_TYPE=Release",
    "CMAKE_INSTALL_LIBDIR=lib",
    "CMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF",
    // The Python module is a shared library.
    "CMAKE_POSITION_INDEPENDENT_CODE=ON",
    // Compiling several files as one spares parsing the same headers again and again.
    "CMAKE_UNITY_BUILD=ON",
    "FAST_BUILD=ON",
    "BUILD_SHARED_LIBS=OFF",
    "BUILD_CXX_EXE=OFF",
    "BUILD_EXAMPLES=OFF",
    "BUILD_TESTING=OFF",
    "ZLIB=OFF",
];

/// The folder that holds `highs.pc`. Builds the library if need be, with `zig` or else with the machine's compiler.
pub fn pkg_config_folder(zig: Option<&Zig>) -> Result<PathBuf> {
    let (version, sources) = bundled_sources()?;
    let name = format!("highs-{version}{}", zig.map(|zig| format!("-{zig}")).unwrap_or_default());
    let prefix = install_once(&name, |prefix| {
        let cmake = build_tools::cmake()?;
        eprintln!("Building HiGHS {version} into {}; this takes a few minutes, once", prefix.display());
        build(&cmake, &sources, prefix, zig).context("cannot build HiGHS, which needs a C++ compiler and make")?;
        describe(&version, prefix)
    })?;
    Ok(prefix.join("pkgconfig"))
}

fn bundled_sources() -> Result<(String, PathBuf)> {
    let mut cargo = workspace::cargo(["metadata", "--format-version", "1", "--all-features"]);
    let metadata: Value = serde_json::from_str(&output_of(&mut cargo)?)?;
    let found = || {
        let package = metadata["packages"].as_array()?.iter().find(|package| package["name"] == "highs-sys")?;
        let manifest = Path::new(package["manifest_path"].as_str()?);
        Some((package["version"].as_str()?.to_owned(), manifest.with_file_name("HiGHS")))
    };
    found().context("highs-sys is not among the workspace's dependencies")
}

fn build(cmake: &Path, sources: &Path, prefix: &Path, zig: Option<&Zig>) -> Result<()> {
    let objects = prefix.join("build");
    let mut configure = Command::new(cmake);
    configure.arg("-S").arg(sources).arg("-B").arg(&objects);
    configure.args(CMAKE_OPTIONS.map(|option| format!("-D{option}")));
    configure.args(zig.into_iter().flat_map(Zig::cmake_options));
    output_of(configure.arg(format!("-DCMAKE_INSTALL_PREFIX={}", prefix.display())))?;

    let jobs = thread::available_parallelism().map_or(1, NonZero::get).to_string();
    output_of(Command::new(cmake).arg("--build").arg(&objects).args([
        "--parallel",
        &jobs,
        "--config",
        "Release",
        "--target",
        "install",
    ]))?;
    Ok(fs::remove_dir_all(objects)?)
}

/// HiGHS's own `highs.pc` leaves out the C++ library, and breaks when the folder moves.
fn describe(version: &str, prefix: &Path) -> Result<()> {
    let usual = if cfg!(target_vendor = "apple") { " -lc++" } else { " -lstdc++" };
    let cpp_library = if cfg!(target_env = "msvc") { "" } else { usual };
    let description = format!(
        "Name: HiGHS\nDescription: HiGHS as a static library\nVersion: {version}\n\
         Libs: -L${{pcfiledir}}/../lib -lhighs{cpp_library}\nCflags: -I${{pcfiledir}}/../include/highs\n"
    );
    fs::create_dir_all(prefix.join("pkgconfig"))?;
    Ok(fs::write(prefix.join("pkgconfig/highs.pc"), description)?)
}
