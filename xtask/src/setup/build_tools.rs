//! cmake, libclang and pkg-config: the machine's own where it has them, and otherwise pip's.

use std::env::{self, consts::EXE_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::{Environment, output_of, python_package};

/// The path of a working cmake.
pub fn cmake() -> Result<PathBuf> {
    match installed("CMAKE", "cmake") {
        Some(cmake) => Ok(cmake),
        None => Ok(python_package("cmake")?.join(format!("cmake/data/bin/cmake{EXE_SUFFIX}"))),
    }
}

/// `highs-sys` asks pkg-config where HiGHS is.
pub fn pkg_config() -> Result<Environment> {
    if installed("PKG_CONFIG", "pkg-config").is_some() {
        return Ok(Vec::new());
    }
    Ok(vec![("PKG_CONFIG", python_package("pkgconf")?.join(format!("pkgconf/.bin/pkgconf{EXE_SUFFIX}")).into())])
}

/// `highs-sys` reads the HiGHS header with libclang.
pub fn libclang() -> Result<Environment> {
    if has_libclang() {
        return Ok(Vec::new());
    }
    let library = ("LIBCLANG_PATH", python_package("libclang")?.join("clang/native").into());
    if cfg!(windows) {
        return Ok(vec![library]);
    }
    // pip's libclang comes without stddef.h and the like, so it borrows the C compiler's.
    let headers =
        output_of(Command::new("cc").arg("-print-file-name=include")).context("HiGHS needs a C++ compiler")?;
    Ok(vec![library, ("BINDGEN_EXTRA_CLANG_ARGS", format!("-I{headers}").into())])
}

fn installed(variable: &str, default: &str) -> Option<PathBuf> {
    let program = env::var_os(variable).unwrap_or_else(|| default.into());
    output_of(Command::new(&program).arg("--version")).ok().map(|_| program.into())
}

fn has_libclang() -> bool {
    if let Some(path) = env::var_os("LIBCLANG_PATH").map(PathBuf::from) {
        return path.is_file() || holds_libclang(&path);
    }
    let from_llvm = output_of(Command::new("llvm-config").arg("--libdir")).map(PathBuf::from);
    let usual = ["/usr/lib", "/usr/lib64", "/Library/Developer/CommandLineTools/usr/lib"].map(PathBuf::from);
    let versioned = entries(Path::new("/usr/lib"), "llvm").map(|llvm| llvm.join("lib"));
    from_llvm.into_iter().chain(usual).chain(versioned).any(|folder| holds_libclang(&folder))
}

fn holds_libclang(folder: &Path) -> bool {
    // libclang-cpp is another library.
    entries(folder, "libclang.")
        .chain(entries(folder, "libclang-"))
        .any(|file| !file.to_string_lossy().contains("-cpp."))
}

fn entries(folder: &Path, prefix: &'static str) -> impl Iterator<Item = PathBuf> + use<> {
    let all = fs::read_dir(folder).into_iter().flatten().flatten();
    all.filter(move |entry| entry.file_name().to_string_lossy().starts_with(prefix)).map(|entry| entry.path())
}
