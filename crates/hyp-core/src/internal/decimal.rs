//! The decimals that floats stand for.

/// Powers of ten up to this one are floats.
const MOST_PLACES: i32 = 22;

/// The last of them. A larger number is rounded even if it is typed as a round one.
pub const LARGEST_WHOLE: f64 = 1e22;

/// Below this, a float tells neighbouring whole numbers apart even after a few roundings.
const MOST_UNITS: f64 = 1e14;

/// The fewest decimal places that give `number` to within a few roundings, if 14 digits or a whole number do.
pub fn places(number: f64) -> Option<i32> {
    if number.fract() == 0.0 {
        return Some(0);
    }
    let scaled = (1..=MOST_PLACES).map(|places| (places, number.abs() * unit(places)));
    let is_whole = |units: f64| (units - units.round()).abs() <= 2.5 * f64::EPSILON * units;
    scaled.take_while(|&(_, units)| units < MOST_UNITS).find(|&(_, units)| is_whole(units)).map(|(places, _)| places)
}

/// How many of the last of so many decimal `places` make 1. Unlike `powi`, this is exact on every platform.
fn unit(places: i32) -> f64 {
    (0..places).fold(1.0, |power, _| 10.0 * power)
}

/// The power of ten that makes all `numbers` whole, if their rounding errors cannot add up to one unit of that.
pub fn common_unit(numbers: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let unit = unit(numbers.clone().try_fold(0, |most, number| Some(places(number)?.max(most)))?);
    let are_exact = numbers.clone().all(|number| number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE);
    (are_exact || numbers.map(f64::abs).sum::<f64>() * unit < 4.0 * MOST_UNITS).then_some(unit)
}

/// A sum of decimals with so many `places`, freed of its rounding errors if their magnitudes' `size` leaves no doubt of it.
pub fn rounded(sum: f64, size: f64, places: i32) -> f64 {
    let unit = unit(places);
    if size * unit < 4.0 * MOST_UNITS { (sum * unit).round() / unit } else { sum }
}
