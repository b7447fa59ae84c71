//! From coordinates to places in a picture, with one scale in both directions.

/// Around the places, as a fraction of their extent.
const MARGIN: f64 = 0.08;
/// The picture's width over its height stays within these.
const SHAPES: (f64, f64) = (0.8, 1.8);

pub(super) struct Frame {
    /// On the Earth, the latitude and longitude at which the flat picture is true.
    origin: Option<[f64; 2]>,
    centre: [f64; 2],
    size: [f64; 2],
}

impl Frame {
    pub fn around(all: &[[f64; 2]], is_in_degrees: bool) -> Self {
        let points = || all.iter();
        let (south, north) = range(points().map(|point| point[1]));
        let origin = all.first().filter(|_| is_in_degrees).map(|first| [south.midpoint(north), first[0]]);
        let ranges = [0, 1].map(|axis| range(points().map(|&point| flatten(origin, point)[axis])));
        let [width, height] = ranges.map(|(low, high)| ((high - low) * (1.0 + 2.0 * MARGIN)).max(1e-300));
        let size = [width.max(height * SHAPES.0), height.max(width / SHAPES.1)];
        Self { origin, centre: ranges.map(|(low, high)| low.midpoint(high)), size }
    }

    /// Width over height.
    pub fn shape(&self) -> f64 {
        self.size[0] / self.size[1]
    }

    /// Fractions of the picture from its top left corner.
    pub fn place(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = flatten(self.origin, point);
        [0.5 + (x - self.centre[0]) / self.size[0], 0.5 - (y - self.centre[1]) / self.size[1]]
    }
}

/// East and north. Longitudes are taken the short way round, so a region may span the date line.
fn flatten(origin: Option<[f64; 2]>, point: [f64; 2]) -> [f64; 2] {
    origin.map_or(point, |[latitude, longitude]| {
        [((point[0] - longitude + 180.0).rem_euclid(360.0) - 180.0) * latitude.to_radians().cos(), point[1]]
    })
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn north_is_up_and_east_is_right_across_the_date_line() {
        let points = [[179.0, 59.5], [-179.0, 60.5]];
        let frame = Frame::around(&points, true);
        let [[left, bottom], [right, top]] = points.map(|point| frame.place(point));
        assert!(0.0 < left && left < right && right < 1.0 && top < bottom);
        assert!((frame.shape() - 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_single_place_is_in_the_middle() {
        assert_eq!(Frame::around(&[[3.0, 4.0]], false).place([3.0, 4.0]), [0.5, 0.5]);
    }
}
