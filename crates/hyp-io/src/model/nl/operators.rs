//! The operators of `.nl`, by their codes.

pub(super) const PLUS: u8 = 0;
pub(super) const MINUS: u8 = 1;
pub(super) const TIMES: u8 = 2;
pub(super) const OVER: u8 = 3;
pub(super) const POWER: u8 = 5;
pub(super) const MIN: u8 = 11;
pub(super) const MAX: u8 = 12;
pub(super) const NEGATE: u8 = 16;
pub(super) const SUM: u8 = 54;
pub(super) const CONSTANT_POWER: u8 = 76;
pub(super) const SQUARE: u8 = 77;

pub(super) enum Arity {
    Fixed(usize),
    /// A count of the operands comes first.
    Listed,
    /// A count of the slopes comes first. Breakpoints lie between them, and a variable follows.
    Pieces,
}

pub(super) fn arity(code: u8) -> Option<Arity> {
    Some(match code {
        13..=16 | 34 | 37..=47 | 49..=53 | SQUARE => Arity::Fixed(1),
        0..=6 | 20..=24 | 28..=30 | 48 | 55..=58 | 62 | 63 | 66..=69 | 73 | CONSTANT_POWER | 78 => Arity::Fixed(2),
        35 | 65 | 72 => Arity::Fixed(3),
        MIN | MAX | SUM | 59..=61 | 70 | 71 | 74 | 75 => Arity::Listed,
        64 => Arity::Pieces,
        _ => return None,
    })
}

/// An operator's name, and its value at as many numbers as its arity.
pub(super) type Function = (&'static str, fn(&[f64]) -> f64);

/// For the operators that the algebra of ratios does not have.
pub(super) fn function(code: u8) -> Option<Function> {
    Some(match code {
        4 => ("a remainder", |own| own[0] % own[1]),
        POWER | CONSTANT_POWER | 78 => ("a power", |own| own[0].powf(own[1])),
        6 => ("`less`", |own| (own[0] - own[1]).max(0.0)),
        MIN => ("min()", |own| own.iter().copied().fold(f64::INFINITY, f64::min)),
        MAX => ("max()", |own| own.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
        13 => ("floor()", |own| own[0].floor()),
        14 => ("ceil()", |own| own[0].ceil()),
        15 => ("abs()", |own| own[0].abs()),
        20 => ("`or`", |own| f64::from(own[0] != 0.0 || own[1] != 0.0)),
        21 => ("`and`", |own| f64::from(own[0] != 0.0 && own[1] != 0.0)),
        22 => ("a comparison", |own| f64::from(own[0] < own[1])),
        23 => ("a comparison", |own| f64::from(own[0] <= own[1])),
        24 => ("a comparison", |own| f64::from(own[0] == own[1])),
        28 => ("a comparison", |own| f64::from(own[0] >= own[1])),
        29 => ("a comparison", |own| f64::from(own[0] > own[1])),
        30 => ("a comparison", |own| f64::from(own[0] != own[1])),
        34 => ("`not`", |own| f64::from(own[0] == 0.0)),
        35 => ("`if`", |own| if own[0] != 0.0 { own[1] } else { own[2] }),
        37 => ("tanh()", |own| own[0].tanh()),
        38 => ("tan()", |own| own[0].tan()),
        39 => ("sqrt()", |own| own[0].sqrt()),
        41 => ("sin()", |own| own[0].sin()),
        42 => ("log10()", |own| own[0].log10()),
        43 => ("log()", |own| own[0].ln()),
        44 => ("exp()", |own| own[0].exp()),
        46 => ("cos()", |own| own[0].cos()),
        49 => ("atan()", |own| own[0].atan()),
        _ => return None,
    })
}
