//! Arithmetic operators on the widest float vectors that the processor has.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

use aligned_vec::{AVec, CACHELINE_ALIGN};
use pulp::Simd;

/// Every vector width divides this, so rows padded to it need no scalar tail.
pub(crate) const PADDING: usize = 8;

/// Floats that start on a cache line.
#[derive(Clone, Debug)]
pub(crate) struct Buffer(AVec<f64>);

impl Default for Buffer {
    fn default() -> Self {
        Self(AVec::new(CACHELINE_ALIGN))
    }
}

impl Buffer {
    pub fn zeros(length: usize) -> Self {
        let mut buffer = Self::default();
        buffer.reset(length, 0.0);
        buffer
    }

    pub fn reset(&mut self, length: usize, value: f64) {
        self.set_length(length);
        self.fill(value);
    }

    /// For a buffer that is about to be overwritten.
    pub fn set_length(&mut self, length: usize) {
        self.0.resize(length, 0.0);
    }

    #[inline(always)]
    pub fn row(&self, index: usize, width: usize) -> &[f64] {
        &self[index * width..][..width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize, width: usize) -> &mut [f64] {
        &mut self[index * width..][..width]
    }
}

impl std::ops::Deref for Buffer {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl std::ops::DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// Defines `fn name(arguments)`, which runs its body with `simd` bound to the best instruction set.
macro_rules! kernel {
    (
        $(#[$meta:meta])*
        $visibility:vis fn $name:ident<$life:lifetime>($simd:ident, $($argument:ident: $kind:ty),* $(,)?) -> $output:ty
        $body:block
    ) => {
        $(#[$meta])*
        $visibility fn $name<$life>($($argument: $kind),*) -> $output {
            struct Arguments<$life> {
                $($argument: $kind),*
            }

            impl<$life> pulp::WithSimd for Arguments<$life> {
                type Output = $output;

                #[inline(always)]
                fn with_simd<S: pulp::Simd>(self, $simd: S) -> $output {
                    let Self { $($argument),* } = self;
                    $body
                }
            }

            pulp::Arch::new().dispatch(Arguments { $($argument),* })
        }
    };
}
pub(crate) use kernel;

/// The offsets of the vectors in a padded row.
#[inline(always)]
pub(crate) fn offsets<S: Simd>(_: S, length: usize) -> impl Iterator<Item = usize> {
    (0..length / Lanes::<S>::COUNT).map(|index| index * Lanes::<S>::COUNT)
}

/// One vector of floats.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Simd>(S, S::f64s);

impl<S: Simd> Lanes<S> {
    pub const COUNT: usize = size_of::<S::f64s>() / size_of::<f64>();

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(simd, simd.splat_f64s(value))
    }

    #[inline(always)]
    pub fn load(simd: S, row: &[f64], offset: usize) -> Self {
        Self(simd, S::as_simd_f64s(&row[offset..offset + Self::COUNT]).0[0])
    }

    #[inline(always)]
    pub fn store(self, row: &mut [f64], offset: usize) {
        S::as_mut_simd_f64s(&mut row[offset..offset + Self::COUNT]).0[0] = self.1;
    }

    /// `self · factor + addend`, fused where that is fast.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(self.0, self.0.mul_add_e_f64s(self.1, factor.1, addend.1))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(self.0, self.0.min_f64s(self.1, other.1))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(self.0, self.0.max_f64s(self.1, other.1))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0, self.0.abs_f64s(self.1))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0, self.0.sqrt_f64s(self.1))
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.0.reduce_sum_f64s(self.1)
    }

    /// Lane by lane, `then` where `self > other` and `otherwise` elsewhere, NaN included.
    #[inline(always)]
    pub fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0, self.0.select_f64s(self.0.greater_than_f64s(self.1, other.1), then.1, otherwise.1))
    }

    /// Whether `self ≤ other` in some lane.
    #[inline(always)]
    pub fn any_at_most(self, other: Self) -> bool {
        self.0.first_true_m64s(self.0.less_than_or_equal_f64s(self.1, other.1)) < Self::COUNT
    }

    /// Whether `self ≤ other` in every lane, which a NaN makes false.
    #[inline(always)]
    pub fn all_at_most(self, other: Self) -> bool {
        self.0.first_true_m64s(self.0.not_m64s(self.0.less_than_or_equal_f64s(self.1, other.1))) >= Self::COUNT
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $instruction:ident) => {
        impl<S: Simd> $name for Lanes<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$instruction(self.1, other.1))
            }
        }
    };
}
operator!(Add, add, add_f64s);
operator!(Sub, sub, sub_f64s);
operator!(Mul, mul, mul_f64s);
operator!(Div, div, div_f64s);

impl<S: Simd> AddAssign for Lanes<S> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

kernel! {
    /// `target += factor · source`, on padded rows.
    pub(crate) fn add_scaled<'a>(simd, target: &'a mut [f64], factor: f64, source: &'a [f64]) -> () {
        let factor = Lanes::splat(simd, factor);
        for at in offsets(simd, target.len()) {
            Lanes::load(simd, source, at).mul_add(factor, Lanes::load(simd, target, at)).store(target, at);
        }
    }
}

kernel! {
    /// The inner product of two padded rows.
    pub(crate) fn dot<'a>(simd, first: &'a [f64], second: &'a [f64]) -> f64 {
        let mut sum = Lanes::splat(simd, 0.0);
        for at in offsets(simd, first.len()) {
            sum = Lanes::load(simd, first, at).mul_add(Lanes::load(simd, second, at), sum);
        }
        sum.sum()
    }
}
