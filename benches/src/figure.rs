//! A measurement under each set of compiler flags.

use std::fmt::{self, Display};
use std::ops::Div;

/// A number measured with the default flags and, if that build took part, with `target-cpu=native`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    /// With the default flags.
    pub default: f64,
    /// With `target-cpu=native`.
    pub native: Option<f64>,
}

impl Figure {
    /// The lower of the two.
    pub fn best(self) -> f64 {
        self.native.map_or(self.default, |native| native.min(self.default))
    }

    /// Combines like with like.
    pub fn combine(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let native = self.native.zip(other.native).map(|(a, b)| combine(a, b));
        Self { default: combine(self.default, other.default), native }
    }
}

/// A figure that does not depend on the flags.
impl From<f64> for Figure {
    fn from(default: f64) -> Self {
        Self { default, native: None }
    }
}

impl Div for Figure {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        self.combine(divisor, f64::div)
    }
}

/// As `default / native`, to three digits.
impl Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = |value: f64| {
            let decimals = if value == 0.0 { 0.0 } else { 2.0 - value.abs().log10().floor() };
            format!("{value:.*}", decimals.clamp(0.0, 5.0) as usize)
        };
        f.write_str(&rounded(self.default))?;
        self.native.map_or(Ok(()), |native| write!(f, " / {}", rounded(native)))
    }
}
