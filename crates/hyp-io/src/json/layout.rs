//! JSON that is easy to read and to diff, without a line for every coefficient.

use std::io::{Result, Write};

use hyp_core::internal::is_unseen;
use serde_json::ser::Formatter;

#[derive(Default)]
pub(super) struct Layout {
    /// For each open list or object, whether it is a list.
    open: Vec<bool>,
    /// Whether the list under the current top-level key holds objects, which then get a line each.
    rows: bool,
}

impl Layout {
    fn in_top_object(&self) -> bool {
        self.open == [false]
    }

    fn in_top_list(&self) -> bool {
        self.open == [false, true]
    }
}

impl Formatter for Layout {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> Result<()> {
        let mut rest = fragment;
        while let Some((start, unseen)) = rest.char_indices().find(|&(_, character)| is_unseen(character)) {
            write!(out, "{}\\u{:04x}", &rest[..start], u32::from(unseen))?;
            rest = &rest[start + unseen.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        if self.in_top_list() {
            self.rows = true;
            out.write_all(b"\n    ")?;
        }
        self.open.push(false);
        out.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        self.open.pop();
        out.write_all(if self.open.is_empty() { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> Result<()> {
        out.write_all(match (self.in_top_object(), first) {
            (true, true) => b"\n  ",
            (true, false) => b",\n  ",
            (false, true) => b"",
            (false, false) => b", ",
        })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        out.write_all(b": ")
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        self.open.push(true);
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        let ends_rows = self.in_top_list() && std::mem::take(&mut self.rows);
        self.open.pop();
        out.write_all(if ends_rows { b"\n  ]" } else { b"]" })
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> Result<()> {
        out.write_all(match first {
            true => b"",
            false if self.rows && self.in_top_list() => b",",
            false => b", ",
        })
    }
}
