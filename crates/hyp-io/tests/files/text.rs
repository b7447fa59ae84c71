use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use hyp_io::{Error, Input, printable};

use crate::{BAKERY_JSON, BAKERY_MODEL, read};

fn decode(bytes: impl Into<Vec<u8>>) -> Result<(String, Option<String>), Error> {
    let mut text = Input::from_bytes("input", bytes).into_text();
    Ok((text.read_all()?, text.notice()))
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn problems_read_alike_however_they_were_saved() {
    for clean in [BAKERY_JSON, BAKERY_MODEL] {
        let marked = format!("\u{feff}{clean}");
        for saved in [
            marked.clone().into_bytes(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            encode(clean, WINDOWS_1252),
        ] {
            assert_eq!(read(saved).unwrap(), read(clean).unwrap());
        }
    }
}

#[test]
fn a_guessed_code_page_is_reported() {
    for (text, encoding) in [
        ("product;price\nCrème brûlée;4 €\n", WINDOWS_1252),
        ("product,price\ntea,£2\n", WINDOWS_1252),
        ("site\nŁódź Bałuty\nGdańsk Śródmieście\n", WINDOWS_1250),
        ("товар,цена\nмолоко,3\nчёрный хлеб,2\n", WINDOWS_1251),
        ("商品,価格\nりんごジュース,3\nおにぎり,2\n", SHIFT_JIS),
        ("产品,价格\n一等小麦,3\n绿茶,2\n", GBK),
    ] {
        let (decoded, notice) = decode(encode(text, encoding)).unwrap();
        assert_eq!(decoded, text);
        assert!(notice.unwrap().contains(encoding.name()));
    }
    assert_eq!(decode("Crème").unwrap().1, None);
}

#[test]
fn a_stated_encoding_is_obeyed() {
    let input = || Input::from_bytes("input", encode("č", WINDOWS_1250));
    assert_eq!(input().with_encoding("cp1250").unwrap().into_text().read_all().unwrap(), "č");
    assert!(input().with_encoding("klingon").is_err());
}

#[test]
fn characters_and_line_ends_may_straddle_chunks() {
    for padding in (1 << 18) - 4..=1 << 18 {
        let start = "a".repeat(padding);
        let (saved, expected) = (format!("{start}€\r\né\r\n"), format!("{start}€\né\n"));
        assert!(decode(saved.clone()).unwrap().0 == expected);
        assert!(decode(encode(&saved, WINDOWS_1252)).unwrap().0 == expected);
        // In Windows-1252, é could be the first byte of a UTF-8 sequence.
        let accented = format!("{start}é and more");
        assert!(decode(encode(&accented, WINDOWS_1252)).unwrap().0 == accented);
    }
}

#[test]
fn what_is_not_text_is_named() {
    for (bytes, message) in [
        (&b"some\ntext and a zero\0"[..], "input: line 2: holds a zero byte"),
        (b"\xff\xfea\0b", "input: line 1: is not valid UTF-16"),
    ] {
        let error = decode(bytes).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn errors_and_names_cannot_steer_a_terminal() {
    assert_eq!(printable("a\nb\u{202e}\u{9b}é"), r"a\nb\u{202e}\u{9b}é");
    let error = read("max x \u{1b}[2J").unwrap_err().at("\u{7}").to_string();
    assert!(error.contains("[2J") && !error.contains(['\u{1b}', '\u{7}']), "{error}");
    assert!(Error::new("x".repeat(100_000)).to_string().len() < 1000);
}
