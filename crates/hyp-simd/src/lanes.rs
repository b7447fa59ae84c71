//! Arithmetic operators on the widest float vectors that the processor has.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

use pulp::Simd;

/// The offsets of the vectors in a padded row.
#[inline(always)]
pub fn offsets<S: Simd>(_: S, length: usize) -> impl Iterator<Item = usize> {
    (0..length / Lanes::<S>::COUNT).map(|index| index * Lanes::<S>::COUNT)
}

/// Defines a vector of floats from the names of its instructions.
macro_rules! vector {
    (
        $(#[$meta:meta])*
        $name:ident($float:ty, $register:ident): $splat:ident, $view:ident, $view_mut:ident, $mul_add:ident, $min:ident,
        $max:ident, $sqrt:ident, $sum:ident, $select:ident, $above:ident; $($operator:ident $method:ident $instruction:ident),*
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        pub struct $name<S: Simd>(S, S::$register);

        impl<S: Simd> $name<S> {
            pub const COUNT: usize = size_of::<S::$register>() / size_of::<$float>();

            #[inline(always)]
            pub fn splat(simd: S, value: $float) -> Self {
                Self(simd, simd.$splat(value))
            }

            #[inline(always)]
            pub fn load(simd: S, row: &[$float], offset: usize) -> Self {
                Self(simd, S::$view(&row[offset..offset + Self::COUNT]).0[0])
            }

            /// A padded row as whole vectors. Rows that are cut to one length need no checks of their indices.
            #[inline(always)]
            pub fn view(simd: S, row: &[$float], vectors: usize) -> impl Fn(usize) -> Self + Copy {
                let registers = &S::$view(row).0[..vectors];
                #[inline(always)]
                move |index| Self(simd, registers[index])
            }

            #[inline(always)]
            pub fn store(self, row: &mut [$float], offset: usize) {
                S::$view_mut(&mut row[offset..offset + Self::COUNT]).0[0] = self.1;
            }

            /// `self · factor + addend`, fused where that is fast.
            #[inline(always)]
            pub fn mul_add(self, factor: Self, addend: Self) -> Self {
                Self(self.0, self.0.$mul_add(self.1, factor.1, addend.1))
            }

            #[inline(always)]
            pub fn min(self, other: Self) -> Self {
                Self(self.0, self.0.$min(self.1, other.1))
            }

            #[inline(always)]
            pub fn max(self, other: Self) -> Self {
                Self(self.0, self.0.$max(self.1, other.1))
            }

            #[inline(always)]
            pub fn sqrt(self) -> Self {
                Self(self.0, self.0.$sqrt(self.1))
            }

            #[inline(always)]
            pub fn sum(self) -> $float {
                self.0.$sum(self.1)
            }

            /// Lane by lane, `then` where `self > other` and `otherwise` elsewhere, NaN included.
            #[inline(always)]
            pub fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
                Self(self.0, self.0.$select(self.0.$above(self.1, other.1), then.1, otherwise.1))
            }
        }

        $(impl<S: Simd> $operator for $name<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$instruction(self.1, other.1))
            }
        })*

        impl<S: Simd> AddAssign for $name<S> {
            #[inline(always)]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }
    };
}

vector! {
    /// One vector of floats.
    Lanes(f64, f64s): splat_f64s, as_simd_f64s, as_mut_simd_f64s, mul_add_e_f64s, min_f64s, max_f64s, sqrt_f64s,
    reduce_sum_f64s, select_f64s, greater_than_f64s; Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s
}

vector! {
    /// One vector of floats in single precision, which holds twice as many.
    Singles(f32, f32s): splat_f32s, as_simd_f32s, as_mut_simd_f32s, mul_add_e_f32s, min_f32s, max_f32s, sqrt_f32s,
    reduce_sum_f32s, select_f32s, greater_than_f32s; Add add add_f32s, Sub sub sub_f32s, Mul mul mul_f32s, Div div div_f32s
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0, self.0.abs_f64s(self.1))
    }

    /// The least lane. Which lane wins against a NaN depends on the instruction set.
    #[inline(always)]
    pub fn least(self) -> f64 {
        self.0.reduce_min_f64s(self.1)
    }

    /// The greatest lane, likewise.
    #[inline(always)]
    pub fn greatest(self) -> f64 {
        self.0.reduce_max_f64s(self.1)
    }

    /// Lane by lane, `then` where `self ≤ other` and `otherwise` elsewhere, NaN included.
    #[inline(always)]
    pub fn if_at_most(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0, self.0.select_f64s(self.0.less_than_or_equal_f64s(self.1, other.1), then.1, otherwise.1))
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
