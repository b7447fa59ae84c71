//! From a file of any kind to its cells.

mod archive;
mod delimited;
mod formulas;
mod layers;
mod workbook;

use hyp_io::{Error, Input};

use crate::grid::Grid;
use crate::header::Schema;
use crate::source::{Contents, MAX_BYTES, Source};
use crate::table::Origin;

/// Formats that are known by their first bytes, and are not read.
const REFUSED: [(&[u8], &str); 5] = [
    (b"\xd0\xcf\x11\xe0", "is an old .xls workbook, or has a password; save it as .xlsx or CSV with none"),
    (
        b"SQLite format 3",
        "is a GeoPackage or another SQLite database, which hyp does not read; save the layer as GeoJSON, a shapefile or CSV",
    ),
    (b"PAR1", "is a Parquet file, which hyp does not read; save it as CSV or GeoJSON, or pass it as a frame in Python"),
    (b"fgb\x03", "is a FlatGeobuf layer, which hyp does not read; save it as GeoJSON, a shapefile or CSV"),
    (b"\x1f\x8b", "is compressed with gzip; unpack it first"),
];

pub struct Cells {
    /// With the name of its sheet.
    pub file: String,
    pub grid: Grid,
    /// The row of the headings.
    pub header: usize,
    pub origin: Origin,
    pub note: Option<String>,
}

pub fn read(source: &Source, schema: &Schema, encoding: Option<&str>) -> Result<Cells, Error> {
    let Contents { name: file, bytes, sheet, companions, is_frame, system } = source.load()?;
    if let Some((_, cause)) = REFUSED.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(cause));
    }
    if bytes.starts_with(b"PK\x03\x04") {
        let (name, grid) = workbook::read(bytes, sheet.as_deref(), schema)?;
        let (header, _) =
            schema.find_header(&grid).ok_or_else(|| Error::new(format_args!("the sheet {name:?} is empty")))?;
        return Ok(Cells { file: format!("{file}#{name}"), grid, header, origin: Origin::default(), note: None });
    }
    if let Some(sheet) = sheet {
        return Err(Error::new(format_args!("is not a workbook, so it has no sheet {sheet:?}")));
    }
    let layer = |(grid, system), file, note| Cells {
        file,
        grid,
        header: 0,
        origin: Origin { is_comma_separated: true, is_layer: true, system },
        note,
    };
    if bytes.starts_with(&9994_u32.to_be_bytes()) {
        return Ok(layer(layers::shapefile(&bytes, &companions, encoding)?, file, None));
    }
    let input = Input::sharing(&file, bytes);
    let mut reader =
        is_frame.then_some("utf-8").or(encoding).into_iter().try_fold(input, Input::with_encoding)?.into_text();
    let (text, note) = (reader.read_up_to(MAX_BYTES)?, reader.notice());
    drop(reader);
    if text.trim_start().starts_with('{') {
        return Ok(layer(layers::geojson(&text)?, file, note));
    }
    let delimited::Delimited { grid, header, separator } = delimited::read(&text, schema)?;
    let is_layer = system.is_some();
    let origin =
        Origin { is_comma_separated: separator == b',', is_layer, system: system.filter(|own| !own.is_empty()) };
    Ok(Cells { file, grid, header, origin, note })
}
