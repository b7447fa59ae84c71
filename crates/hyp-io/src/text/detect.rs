//! Which encoding a file without a byte-order mark is in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// UTF-16 betrays itself by the zero half of each digit, comma and Latin letter.
pub(super) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let head = &head[..head.len().min(1024)];
    let units = |pattern: fn(&[u8]) -> bool| head.chunks_exact(2).filter(|unit| pattern(unit)).count();
    let little = units(|unit| unit[0] != 0 && unit[1] == 0);
    let big = units(|unit| unit[0] == 0 && unit[1] != 0);
    let plain = |ours: usize, theirs: usize| ours * 8 > head.len() && ours > 8 * theirs;
    if plain(little, big) { Some(UTF_16LE) } else { plain(big, little).then_some(UTF_16BE) }
}

/// UTF-8 if the first characters outside ASCII are valid in it, else the likeliest code page.
pub(super) fn eight_bit(sample: &[u8], is_whole: bool) -> &'static Encoding {
    let Err(fault) = str::from_utf8(sample) else { return UTF_8 };
    let cut_short = fault.error_len().is_none() && !is_whole;
    if cut_short || is_mostly_utf8(sample) {
        return UTF_8;
    }
    if reads_as_western(sample) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, is_whole);
    detector.guess(None, Utf8Detection::Deny)
}

/// UTF-8 with a stray byte. Reading it as a code page would garble the rest, so the byte must be reported.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    // Whole runs are judged, since a long one in a two-byte code page holds valid sequences by chance.
    let runs = sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    runs.map(|run| if str::from_utf8(run).is_ok() { 1 } else { -1 }).sum::<i64>() >= 0
}

/// A table holds too little prose for the detector, which then takes a lone `€` or `é` for another script. So
/// Windows-1252 wins whenever it yields only characters that are common in Western text, thinly spread.
fn reads_as_western(sample: &[u8]) -> bool {
    const COMMON: &str = "àáâãäåæçèéêëíîïñóôõöøúûüßœÀÁÂÃÄÅÆÇÉÊÍÎÑÓÔÕÖØÚÜ€£°²·×®©™–—‘’“”„…«»\u{a0}";
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(sample);
    text.split(|character: char| character.is_ascii())
        .all(|run| run.chars().count() <= 2 && run.chars().all(|character| COMMON.contains(character)))
}
