//! Refuses a workbook that would unpack to too much, before anything parses it.

use std::io::{self, Cursor, Read};

use hyp_io::Error;
use zip::ZipArchive;

const MAX_PARTS: usize = 10_000;
const MAX_UNPACKED: u64 = 256 << 20;
/// These parts are held in memory whole, at several times their size.
const RESIDENT_PARTS: [(&str, u64); 2] = [("sharedstrings.xml", 32 << 20), ("styles.xml", 8 << 20)];
/// Real sheets pack to about a tenth. Only filler packs far better.
const MAX_RATIO: u64 = 200;
const SMALL_PART: u64 = 1 << 20;

pub fn check_size(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.file_names().any(|name| name.is_ok_and(|name| name.to_lowercase().ends_with(".shp"))) {
        return Err(Error::new("is a zipped shapefile; unpack it, and name its .shp file"));
    }
    if archive.len() > MAX_PARTS {
        return Err(Error::new(format_args!("the workbook has more than the limit of {MAX_PARTS} parts")));
    }
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let resident = RESIDENT_PARTS.iter().find(|(ending, _)| name.ends_with(ending));
        let plausible = part.compressed_size().min(bytes.len() as u64).saturating_mul(MAX_RATIO).max(SMALL_PART);
        let limit = resident.map_or(MAX_UNPACKED, |&(_, limit)| limit).min(plausible).min(MAX_UNPACKED - total);
        if part.size() > limit {
            return Err(Error::new(format_args!(
                "the workbook unpacks to too much: {name} would take {} bytes, above the limit of {limit}; \
                 save the table as CSV",
                part.size()
            )));
        }
        total += part.size();
    }
    // The sizes above are only what the archive claims.
    (0..archive.len()).try_for_each(|index| {
        let part = archive.by_index(index).map_err(damaged)?;
        let claimed = part.size();
        let unpacked = io::copy(&mut part.take(claimed + 1), &mut io::sink()).map_err(damaged)?;
        if unpacked > claimed { Err(damaged("a part unpacks to more than its stated size")) } else { Ok(()) }
    })
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("is not a readable .xlsx workbook ({cause}); save it as .xlsx or CSV"))
}
