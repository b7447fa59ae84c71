//! Standard output and standard error. `println!` would panic on a closed pipe or a full disk, so nothing uses it.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use hyp_io::OutputFile;

use crate::failure::Failure;
use crate::interrupt;

/// Writes to standard output. A reader that has gone away, as `head` does, is not a failure.
pub fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    save(&OutputFile::prepare("-")?, content)
}

/// Writes a prepared file, whole or not at all.
pub fn save(file: &OutputFile, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    if file.is_standard_output() {
        return match file.write(content) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        };
    }
    // Ending in the middle would leave the temporary file behind.
    Ok(interrupt::held_off(|give_up| file.write(|out| content(&mut Interruptible { out, give_up })))?)
}

struct Interruptible<'a> {
    out: &'a mut dyn Write,
    give_up: &'a dyn Fn() -> bool,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.give_up)() { Err(io::Error::other("interrupted")) } else { self.out.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Checks before the work that `path` can be written and is none of the command's `inputs`.
pub fn prepare(path: &Path, inputs: &[&Path]) -> Result<OutputFile, Failure> {
    let file = OutputFile::prepare(path)?;
    match inputs.iter().find(|input| file.replaces(input)) {
        Some(input) => Err(Failure::input(format_args!("{} is an input and would be overwritten", input.display()))),
        None => Ok(file),
    }
}

/// Tells the user what was done.
pub fn notice(message: impl Display) {
    let _ = writeln!(io::stderr(), "note: {}", hyp_io::printable(&message.to_string()));
}

/// One command's notices. Scripts do not read standard error, so each JSON result lists them. Clones share the list.
#[derive(Clone, Default)]
pub struct Notes(Rc<RefCell<Vec<String>>>);

impl Notes {
    pub fn add(&self, message: impl Display) {
        notice(&message);
        self.0.borrow_mut().push(message.to_string());
    }

    pub fn to_vec(&self) -> Vec<String> {
        self.0.borrow().clone()
    }
}

/// Says why the command failed.
pub fn error(failure: &Failure) {
    let lines: Vec<_> = failure.message.lines().map(hyp_io::printable).collect();
    let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
}
