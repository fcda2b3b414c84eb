//! A wide hypergeometric distribution, as a normal one with corrections.

use crate::elementary::{inverse_sqrt, nearest, power_of_two};
use crate::margins::Margins;
use crate::normal;

/// Equal halves with 512 keys and 512 non-keys have a variance of 64 or more.
const LEAST_VARIANCE: f64 = 63.0;

/// The expansion leaves a relative error of about z^6 / σ^4 and skew · z^5 / σ^2 in a term. A bell
/// that is wider by these multiples of 1 / σ^4 and |skew| / σ^2 covers it, down to terms of 2^-49.
/// They were fitted to the exact terms, and tests check them.
const EVEN_WIDENING: f64 = 0.01;
const SKEW_WIDENING: f64 = 18.0;

/// Widening takes this share from the middle terms. It leaves a little of `Slots::LOSS_BITS` over.
const MOST_WIDENING: f64 = 1.0 / 16384.0;

/// The Cornish-Fisher expansion to the fourth cumulant: P(count < x) = Φ(cubic(z)), where z is
/// x − ½ in standard units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bell {
    pub mean: f64,
    pub deviation: f64,
    inverse_deviation: f64,
    /// By rising power. It ascends everywhere, since the kurtosis is at most the squared skew.
    cubic: [f64; 4],
}

impl Bell {
    /// The expansion, if it is close enough.
    #[inline(always)]
    pub fn new(margins: Margins) -> Option<Self> {
        let (few, small, size) = margins.as_floats();
        let (share, inverse_size) = (small * (1.0 / size), 1.0 / size);
        let density = few * inverse_size;
        let (share_spread, density_spread) = (share * (1.0 - share), density * (1.0 - density));
        // A count is a continuous variable rounded, which adds 1/12 to the variance.
        let variance = (share_spread * (size + 1.0)) * density_spread - 1.0 / 12.0;
        if variance < LEAST_VARIANCE {
            return None;
        }
        let inverse_deviation = inverse_sqrt(variance);
        let inverse_variance = inverse_deviation * inverse_deviation;
        let skew = ((1.0 - 2.0 * share) * (1.0 - 2.0 * density)) * inverse_deviation;
        let flatness = (1.0 - 6.0 * share_spread) + density_spread * (30.0 * share_spread - 6.0);
        let (kurtosis, skew_squared) = (flatness * inverse_variance, skew * skew);
        let widening =
            (EVEN_WIDENING * inverse_variance + SKEW_WIDENING * skew.abs()) * inverse_variance;
        let cubic = [
            skew * (1.0 / 6.0),
            (1.0 - widening) + (kurtosis * 0.125 - skew_squared * (7.0 / 36.0)),
            -(skew * (1.0 / 6.0)),
            skew_squared * (1.0 / 9.0) - kurtosis * (1.0 / 24.0),
        ];
        let (mean, deviation) = (few * share, variance * inverse_deviation);
        (widening <= MOST_WIDENING).then_some(Self { mean, deviation, inverse_deviation, cubic })
    }

    /// The same expansion, to the last bit, for the halves of 2^`log_size` numbers with `few` ≥ 512.
    /// They have no skew, and adding −0 compiles to nothing.
    #[inline(always)]
    pub fn even(log_size: u32, few: u64) -> Self {
        let (few, size) = (few as i64 as f64, power_of_two(log_size.into()));
        let density = few * power_of_two(-i64::from(log_size));
        let density_spread = density * (1.0 - density);
        let variance = (0.25 * (size + 1.0)) * density_spread - 1.0 / 12.0;
        let inverse_deviation = inverse_sqrt(variance);
        let inverse_variance = inverse_deviation * inverse_deviation;
        let kurtosis = (density_spread * 1.5 - 0.5) * inverse_variance;
        let widening = (EVEN_WIDENING * inverse_variance) * inverse_variance;
        let cubic = [-0.0, (1.0 - widening) + kurtosis * 0.125, -0.0, -(kurtosis * (1.0 / 24.0))];
        Self { mean: few * 0.5, deviation: variance * inverse_deviation, inverse_deviation, cubic }
    }

    #[inline(always)]
    fn normalized(&self, z: f64) -> f64 {
        let c = &self.cubic;
        (c[0] + z * c[1]) + (z * z) * (c[2] + z * c[3])
    }

    /// The probability of a count below `count`.
    #[inline(always)]
    pub fn below(&self, count: u64) -> f64 {
        let z = (count as i64 as f64 - (self.mean + 0.5)) * self.inverse_deviation;
        normal::distribution(self.normalized(z))
    }

    /// Nearly always the count at which the prefix sums pass ½ + `excess`.
    #[inline(always)]
    pub fn guess(&self, excess: f64) -> u64 {
        let w = normal::guess_inverse(excess);
        let (c, scaled) = (&self.cubic, w * self.deviation);
        // The cubic is so near the identity that its inverse is 2w − cubic(w).
        let linear = (self.mean - c[0] * self.deviation) + scaled * (2.0 - c[1]);
        nearest(linear - (scaled * w) * (c[2] + w * c[3])).0.max(0) as u64
    }
}
