//! Functions that are compiled once for each instruction set.

use crate::{Lanes, offsets};

/// Defines `fn name(arguments)`, which runs its body with `simd` bound to the best instruction set.
#[macro_export]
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

            impl<$life> $crate::WithSimd for Arguments<$life> {
                type Output = $output;

                #[inline(always)]
                fn with_simd<S: $crate::Simd>(self, $simd: S) -> $output {
                    let Self { $($argument),* } = self;
                    $body
                }
            }

            $crate::Arch::new().dispatch(Arguments { $($argument),* })
        }
    };
}

kernel! {
    /// `target += factor · source`, on padded rows.
    #[inline]
    pub fn add_scaled<'a>(simd, target: &'a mut [f64], factor: f64, source: &'a [f64]) -> () {
        let factor = Lanes::splat(simd, factor);
        for at in offsets(simd, target.len()) {
            Lanes::load(simd, source, at).mul_add(factor, Lanes::load(simd, target, at)).store(target, at);
        }
    }
}

kernel! {
    /// The inner product of two padded rows.
    #[inline]
    pub fn dot<'a>(simd, first: &'a [f64], second: &'a [f64]) -> f64 {
        let mut sum = Lanes::splat(simd, 0.0);
        for at in offsets(simd, first.len()) {
            sum = Lanes::load(simd, first, at).mul_add(Lanes::load(simd, second, at), sum);
        }
        sum.sum()
    }
}
