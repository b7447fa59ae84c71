//! Arithmetic operators on the widest float vectors that the processor has.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

use aligned_vec::{AVec, CACHELINE_ALIGN};
use pulp::Simd;

/// Every vector width divides this, so rows padded to it need no scalar tail.
pub(crate) const PADDING: usize = 8;
/// The same in single precision.
pub(crate) const SINGLE_PADDING: usize = 16;

/// Floats that start on a cache line. Keep one for reuse: glibc cannot hand a freed one out again at the same size, so one
/// for each node leaves a hole for each node.
#[derive(Clone, Debug)]
pub(crate) struct Buffer<T = f64>(AVec<T>);

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self(AVec::new(CACHELINE_ALIGN))
    }
}

impl<T: Copy + Default> Buffer<T> {
    pub fn zeros(length: usize) -> Self {
        let mut buffer = Self::default();
        buffer.set_length(length);
        buffer
    }

    pub fn reset(&mut self, length: usize, value: T) {
        self.set_length(length);
        self.fill(value);
    }

    /// For a buffer that is about to be overwritten.
    pub fn set_length(&mut self, length: usize) {
        self.0.resize(length, T::default());
    }

    #[inline(always)]
    pub fn row(&self, index: usize, width: usize) -> &[T] {
        &self[index * width..][..width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize, width: usize) -> &mut [T] {
        &mut self[index * width..][..width]
    }
}

impl<T> std::ops::Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> std::ops::DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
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

/// Defines a vector of floats from the names of its instructions.
macro_rules! vector {
    (
        $(#[$meta:meta])*
        $name:ident($float:ty, $register:ident): $splat:ident, $view:ident, $view_mut:ident, $mul_add:ident, $min:ident,
        $max:ident, $sqrt:ident, $sum:ident, $select:ident, $above:ident; $($operator:ident $method:ident $instruction:ident),*
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name<S: Simd>(S, S::$register);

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

impl<S: Simd> Singles<S> {
    /// A padded row as whole vectors. Rows that are cut to one length need no checks of their indices.
    #[inline(always)]
    pub fn view(simd: S, row: &[f32], vectors: usize) -> impl Fn(usize) -> Self + Copy {
        let registers = &S::as_simd_f32s(row).0[..vectors];
        #[inline(always)]
        move |index| Self(simd, registers[index])
    }
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0, self.0.abs_f64s(self.1))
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
