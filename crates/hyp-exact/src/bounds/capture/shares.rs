//! A fractional selection, in few bytes since every open node holds one.

use hyp_simd::add_scaled;

use super::market::Market;

/// The first tangents are at this share of the selection's pull.
const FIRST_TANGENT: f64 = 0.7;

const SHARE_BITS: u32 = 8;
const FULL_SHARE: u32 = (1 << SHARE_BITS) - 1;

/// Sites, each above the bits of its share. It is only a start, so sites whose number does not fit are left out.
#[derive(Clone, Default)]
pub(super) struct Shares(Box<[u32]>);

impl Shares {
    pub fn new(shares: impl Iterator<Item = (usize, f64)>) -> Self {
        let pack = |(site, share): (usize, f64)| {
            Some(
                u32::try_from(site << SHARE_BITS).ok()?
                    | ((share * f64::from(FULL_SHARE) + 0.5) as u32).min(FULL_SHARE),
            )
        };
        Self(shares.filter_map(pack).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.0
            .iter()
            .map(|entry| ((entry >> SHARE_BITS) as usize, f64::from(entry & FULL_SHARE) / f64::from(FULL_SHARE)))
    }

    /// A guess at each customer's total pull at its tangent.
    pub fn first_pulls(&self, market: &Market) -> Vec<f64> {
        let mut pulls = vec![0.0; market.width];
        self.iter().for_each(|(site, share)| {
            add_scaled(&mut pulls, FIRST_TANGENT * share, market.pulls.row(site, market.width))
        });
        pulls
    }
}
