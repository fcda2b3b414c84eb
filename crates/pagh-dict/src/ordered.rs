//! Queries in the order of the keys. Each finds a band by binary search, and decodes it.

use crate::PaghDict;
use crate::cell::{BAND_KEYS, Cell};
use crate::search::last_passing;
use core::iter::FusedIterator;
use spillover::Bits;

/// The keys of a band, ascending.
#[derive(Clone, Debug)]
struct Band {
    keys_before: u64,
    len: usize,
    keys: [u64; BAND_KEYS],
}

impl Band {
    const EMPTY: Self = Self { keys_before: 0, len: 0, keys: [0; BAND_KEYS] };

    fn decode(bits: Bits<'_>, cell: Cell, index: u64) -> Self {
        let mut band = Self { keys_before: cell.keys_before_band(index), ..Self::EMPTY };
        cell.visit_band(bits, index, |key| {
            band.keys[band.len] = key;
            band.len += 1;
        });
        band.keys[..band.len].sort_unstable();
        band
    }

    /// The key with this rank in the whole dictionary, if it is here.
    fn select(&self, rank: u64) -> Option<u64> {
        let within = usize::try_from(rank.checked_sub(self.keys_before)?).ok()?;
        self.keys[..self.len].get(within).copied()
    }

    /// How many of these keys come before the non-key with this rank.
    fn keys_below_non_key(&self, rank: u64) -> u64 {
        let ranked = self.keys[..self.len].iter().zip(0..);
        ranked.filter(|&(key, within)| key.wrapping_sub(self.keys_before + within) <= rank).count()
            as u64
    }
}

impl PaghDict {
    /// The number of keys strictly below `x`. Decodes at most two bands of 256 keys.
    pub fn rank(self, bits: Bits<'_>, x: u64) -> u64 {
        let Some(cell) = self.cell_around(bits, x) else { return self.len() };
        // Earlier bands lie wholly below a key of this one, and so below x. Likewise the bands after
        // the next one lie above x.
        let band = last_passing(cell.bands(), |band| cell.any_key_of(bits, band) < x);
        let mut rank = cell.keys_before_band(band);
        for band in [band, band + 1] {
            cell.visit_band(bits, band, |key| rank += u64::from(key < x));
        }
        rank
    }

    /// The key with `rank` keys below it. Decodes one band.
    pub fn select(self, bits: Bits<'_>, rank: u64) -> Option<u64> {
        self.iter_from(bits, rank).next()
    }

    /// The non-key with `rank` non-keys below it. Decodes O(lg m) bands.
    pub fn select_non_key(self, bits: Bits<'_>, rank: u64) -> Option<u64> {
        let cell = self.cell_with_non_key(bits, rank)?;
        let keys_below = |band| Band::decode(bits, cell, band).keys_below_non_key(rank);
        let band = last_passing(cell.bands(), |band| keys_below(band) > 0);
        Some(rank.wrapping_add(cell.keys_before_band(band) + keys_below(band)))
    }

    /// The keys, ascending, from the one with `rank` keys below it.
    ///
    /// ```
    /// # use {pagh_dict::PaghDict, spillover::{BitPos, BitVec}};
    /// let mut out = BitVec::new();
    /// PaghDict::encode(&[10, 20, 30], 63, &mut out)?;
    /// let dict = PaghDict::open(out.as_bits(), BitPos(0), 63, 3);
    /// assert!(dict.iter_from(out.as_bits(), 1).eq([20, 30]));
    /// # Ok::<(), pagh_dict::EncodeError>(())
    /// ```
    pub fn iter_from(self, bits: Bits<'_>, rank: u64) -> Iter<'_> {
        Iter { dict: self, bits, rank, band: Band::EMPTY }
    }
}

/// The keys of a [`PaghDict`], ascending. Holds one decoded band, about 2 KiB.
#[derive(Clone, Debug)]
#[must_use]
pub struct Iter<'a> {
    dict: PaghDict,
    bits: Bits<'a>,
    rank: u64,
    band: Band,
}

impl Iterator for Iter<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        let key = self.band.select(self.rank).or_else(|| {
            let cell = self.dict.cell_with_key(self.bits, self.rank)?;
            let index = (self.rank - cell.keys_before) / BAND_KEYS as u64;
            self.band = Band::decode(self.bits, cell, index);
            self.band.select(self.rank)
        })?;
        self.rank += 1;
        Some(key)
    }
}

impl FusedIterator for Iter<'_> {}
