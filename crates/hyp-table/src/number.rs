//! One number as people write it: `1,234.50`, `1 234,5 €`, `(12)`, `40%`.

use unicode_normalization::UnicodeNormalization;

const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪₫₴₦₱฿円元";
const CURRENCY_WORDS: [&str; 27] = [
    "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "CNY", "INR", "SEK", "NOK", "DKK", "PLN", "CZK", "BRL",
    "MXN", "US$", "CA$", "A$", "C$", "R$", "kr.", "kr", "zł", "Kč", "Fr.",
];

/// The character before the decimals. The other one may then separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// As in 1,234.5
    Point,
    /// As in 1.234,5
    Comma,
}

/// What a cell comes to under each decimal mark.
#[derive(Debug, Default, PartialEq)]
pub struct Written {
    point: Option<f64>,
    comma: Option<f64>,
    /// A currency or `%`.
    pub sign: Option<String>,
}

impl Written {
    pub fn certain(value: Option<f64>) -> Self {
        Self { point: value, comma: value, sign: None }
    }

    pub fn parse(text: &str) -> Self {
        if let Ok(value) = text.parse() {
            return Self { point: Some(value), comma: point_as_thousands(text, value), sign: None };
        }
        // Superscripts and fractions would fold to digits.
        if text.contains(|character: char| character.is_numeric() && !matches!(character, '0'..='9' | '０'..='９')) {
            return Self::default();
        }
        let text: String = text.nfkc().map(|character| if character == '−' { '-' } else { character }).collect();
        let (digits, sign) = split_off_sign(&text);
        let exponent = if sign == Some("%") { -2 } else { 0 };
        let [point, comma] = [DecimalMark::Point, DecimalMark::Comma].map(|mark| read(&digits, mark, exponent));
        // Nobody who puts these signs first writes three decimals after a comma.
        let has_thousands =
            point.is_some() && digits.contains(',') && text.trim_start_matches(['-', '(']).starts_with(['$', '£']);
        Self { point, comma: comma.filter(|_| !has_thousands), sign: sign.map(str::to_owned) }
    }

    pub fn under(&self, mark: DecimalMark) -> Option<f64> {
        match mark {
            DecimalMark::Point => self.point,
            DecimalMark::Comma => self.comma,
        }
    }

    /// The value under either mark, if there is one.
    pub fn any(&self) -> Option<f64> {
        self.point.or(self.comma)
    }

    /// Both values, if it matters which mark is meant, as in `1.234`.
    pub fn ambiguity(&self) -> Option<(f64, f64)> {
        self.point.zip(self.comma).filter(|(point, comma)| point.to_bits() != comma.to_bits())
    }

    /// The only mark under which this is a number, as in `0,5`.
    pub fn evidence(&self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

/// The shortest text that reads back as the same number.
pub fn plain(number: f64) -> String {
    hyp_core::internal::figures::shortest(number, 1e-6..1e21)
}

/// What a plain number comes to under a decimal comma. Nearly every cell passes here, so it allocates nothing.
fn point_as_thousands(text: &str, value: f64) -> Option<f64> {
    match text.trim_start_matches(['-', '+']).as_bytes() {
        [b'1'..=b'9', whole @ .., b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] if whole.len() <= 2 => {
            Some((1000.0 * value).round())
        }
        bytes => (!bytes.contains(&b'.')).then_some(value),
    }
}

/// Takes off a currency or percent sign, and turns an accountant's brackets into a minus.
fn split_off_sign(text: &str) -> (String, Option<&str>) {
    let (minus, rest) = match text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(rest) => ("-", rest),
        None => text.strip_prefix('-').map_or(("", text), |rest| ("-", rest)),
    };
    let rest = rest.trim();
    let symbols = CURRENCY_SIGNS.split_inclusive(|_| true).chain(["%"]);
    let split = |sign| Some((rest.strip_prefix(sign).or_else(|| rest.strip_suffix(sign))?, Some(sign)));
    let (digits, sign) = CURRENCY_WORDS.into_iter().chain(symbols).find_map(split).unwrap_or((rest, None));
    (format!("{minus}{}", digits.trim()), sign)
}

/// Shifts the exponent instead of dividing, so that `35%` is the same number as `0.35`.
fn read(text: &str, mark: DecimalMark, shift: i32) -> Option<f64> {
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (minus, unsigned) = match text.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let separator = whole.chars().find(|character| !character.is_ascii_digit());
    let has_exponent = mantissa.len() < unsigned.len();
    let is_grouped = |separator| [thousands, ' ', '\'', '’'].contains(&separator) && is_in_thousands(whole, separator);
    if separator.is_some_and(|separator| has_exponent || !is_grouped(separator)) || !is_digits(fraction) {
        return None;
    }
    let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
    format!("{minus}{whole}.{fraction}e{}", exponent.parse::<i32>().ok()?.saturating_add(shift)).parse().ok()
}

/// Groups of three digits, or of two before the last as in India.
fn is_in_thousands(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    let middle_is = |length| groups.clone().all(|group| group.len() == length);
    whole.split(separator).all(is_digits)
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (middle_is(3) || (first.len() <= 2 && middle_is(2)))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_for_plain_numbers_agrees_with_the_full_rule() {
        let grouped = (1000..1_000_000).step_by(997).map(|number| format!("{}.{:03}", number / 1000, number % 1000));
        let others = ["0.123", "01.234", "1234.567", "1.23", "1.2345", "1.2e3", "1.234e2", ".123", "1.", "12", "1e3"];
        for digits in grouped.chain(others.map(String::from)) {
            for text in ["", "-", "+"].map(|sign| format!("{sign}{digits}")) {
                assert_eq!(Written::parse(&text).comma, read(&text, DecimalMark::Comma, 0), "{text}");
            }
        }
    }
}
