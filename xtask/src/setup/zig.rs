//! Zig's C++ compiler and linker, for a wheel that runs on older Linux systems than its builder's.
//!
//! The machine's own would tie the wheel to its glibc and its libstdc++. Zig links against any version of glibc that it is
//! told, and puts its own C++ library into the wheel.

use std::env::consts::ARCH;
use std::fmt;
use std::path::PathBuf;

use anyhow::Result;

use super::python_package;

const VERSION: &str = "0.15.2";

/// The oldest that Rust supports.
const GLIBC: &str = "2.17";

pub struct Zig(PathBuf);

impl Zig {
    pub fn fetch() -> Result<Self> {
        Ok(Self(python_package(&format!("ziglang=={VERSION}"))?.join("ziglang/zig")))
    }

    /// The wheel's platform tag, without the processor.
    pub fn platform() -> String {
        format!("manylinux_{}", GLIBC.replace('.', "_"))
    }

    /// The variable that tells maturin where Zig is.
    pub fn variable(&self) -> (&'static str, &PathBuf) {
        ("CARGO_ZIGBUILD_ZIG_PATH", &self.0)
    }

    pub(super) fn cmake_options(&self) -> [String; 2] {
        [("C", "cc"), ("CXX", "c++")].map(|(language, mode)| {
            format!("-DCMAKE_{language}_COMPILER={};{mode};-target;{ARCH}-linux-gnu.{GLIBC}", self.0.display())
        })
    }
}

/// What a library that it has compiled depends on.
impl fmt::Display for Zig {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "zig-{VERSION}-glibc-{GLIBC}")
    }
}
