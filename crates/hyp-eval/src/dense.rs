//! Coefficients laid out for the vector kernels.

use hyp_simd::Buffer;

/// Doubles in the widest vector, and in a cache line.
pub(crate) const LANES: usize = hyp_simd::PADDING;
/// The ratios that the kernel takes together.
pub(crate) const GROUP: usize = 4;

/// The number of variables, rounded up to whole vectors.
pub(crate) fn padded(variables: usize) -> usize {
    variables.next_multiple_of(LANES)
}

/// One number per variable, padded to whole vectors.
pub(crate) fn per_variable(variables: usize, value: f64) -> Buffer {
    Buffer::filled(padded(variables), value)
}

/// The numerator's and the denominator's coefficients of eight variables in one ratio.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Tile(pub [[f64; LANES]; 2]);

/// Tiles in the order in which the kernel reads them, so that a pass is one stream through memory.
///
/// Ratios form groups of four, and the last may have fewer. A group holds each of its ratios' first tile, then each
/// one's second, and so on.
#[derive(Debug)]
pub(crate) struct Dense {
    ratios: usize,
    /// The tiles in one ratio.
    width: usize,
    tiles: Vec<Tile>,
}

impl Dense {
    /// Room for the ratios, which must then be set in order.
    pub fn new(variables: usize, ratios: usize) -> Self {
        let width = variables.div_ceil(LANES);
        Self { ratios, width, tiles: Vec::with_capacity(width * ratios) }
    }

    /// Stores a ratio's padded coefficients.
    pub fn set_row(&mut self, ratio: usize, [a, b]: [&[f64]; 2]) {
        let (first, stride) = self.locate(ratio);
        if ratio.is_multiple_of(GROUP) {
            self.tiles.resize(first + stride * self.width, Tile::default());
        }
        let sides = a.as_chunks().0.iter().zip(b.as_chunks().0);
        self.tiles[first..].iter_mut().step_by(stride).zip(sides).for_each(|(tile, (&a, &b))| *tile = Tile([a, b]));
    }

    pub fn entries(&self) -> usize {
        self.tiles.len() * LANES
    }

    /// The tiles of the group that has `count` ratios and begins with `first`.
    #[inline(always)]
    pub fn group(&self, first: usize, count: usize) -> &[Tile] {
        &self.tiles[first * self.width..][..count * self.width]
    }

    /// A variable's coefficients in a ratio's numerator and denominator.
    #[inline(always)]
    pub fn entry(&self, ratio: usize, variable: usize) -> [f64; 2] {
        let (first, stride) = self.locate(ratio);
        let Tile([a, b]) = &self.tiles[first + variable / LANES * stride];
        [a[variable % LANES], b[variable % LANES]]
    }

    #[inline]
    pub fn column(&self, variable: usize) -> impl Iterator<Item = [f64; 2]> + '_ {
        (0..self.ratios).map(move |ratio| self.entry(ratio, variable))
    }

    /// A ratio's first tile, and the distance to its next.
    #[inline(always)]
    fn locate(&self, ratio: usize) -> (usize, usize) {
        let leader = ratio - ratio % GROUP;
        (leader * self.width + ratio % GROUP, GROUP.min(self.ratios - leader))
    }
}
