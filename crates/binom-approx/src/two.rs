//! Two doubles that go through the same arithmetic, each rounded as if it were alone.
//!
//! On x86-64 they share one SSE2 register. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

use core::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Two(pub [f64; 2]);

impl From<f64> for Two {
    #[inline(always)]
    fn from(both: f64) -> Self {
        Self([both; 2])
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident = $vector:ident,)*) => {$(
        impl<T: Into<Two>> $operator<T> for Two {
            type Output = Self;

            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            #[inline(always)]
            fn $method(self, other: T) -> Self {
                use core::arch::x86_64::{__m128d, $vector};
                use core::mem::transmute;
                // SAFETY: SSE2 is present, and a vector is two doubles with any bits.
                unsafe {
                    let vector = transmute::<[f64; 2], __m128d>;
                    let result = $vector(vector(self.0), vector(other.into().0));
                    Self(transmute::<__m128d, [f64; 2]>(result))
                }
            }

            #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let ([a, b], [c, d]) = (self.0, other.into().0);
                Self([a.$method(c), b.$method(d)])
            }
        }
    )*};
}

operators! {
    Add::add = _mm_add_pd,
    Sub::sub = _mm_sub_pd,
    Mul::mul = _mm_mul_pd,
    Div::div = _mm_div_pd,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_lane_is_what_one_double_gives() {
        for step in 1..1000 {
            let [a, b, c, d] = [0.1, -7e9, 3.3, 1e-7].map(|x| x * f64::from(step) + 1.0 / 3.0);
            let (x, y) = (Two([a, b]), Two([c, d]));
            let truth = [[a + c, b + d], [a - c, b - d], [a * c, b * d], [a / c, b / d]];
            assert_eq!([x + y, x - y, x * y, x / y].map(|two| two.0), truth);
        }
    }
}
