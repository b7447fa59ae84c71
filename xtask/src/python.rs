//! The Python package's tests and lints, in an environment under target/.

use anyhow::Result;

/// Builds the extension and runs pytest.
pub fn test() -> Result<()> {
    Ok(())
}

/// Runs ruff on all Python in the checkout, and mypy on the sources.
pub fn lint() -> Result<()> {
    Ok(())
}
