//! Writing the distinct symbols, as [`Symbols`](crate::symbols::Symbols) reads them.

use super::sets::shortest;
use alloc::vec::Vec;
use spillover::{BitVec, bit_width};
use two_sided_hash::{BuildError, SetBuilder};

/// A small set of its own is written with these smaller cells too, which on uneven keys can be the
/// shorter. An alphabet tries the same, so that it is no larger than as such a set.
const FINER_CELLS: [u32; 3] = [30, 15, 8];
const SMALL_SET_KEYS: usize = 1 << 15;
/// The most bits that say how many symbols are listed.
const LISTED_BITS: u64 = 6 + 32;

pub(super) struct SymbolsDraft {
    /// The base and the last offset.
    head: BitVec,
    width: u32,
    offsets: Vec<u32>,
    /// It has no bits if it is full.
    set: BitVec,
}

fn push_optional(number: u64, out: &mut BitVec) {
    out.push((number > 0).into(), 1);
    if number > 0 {
        out.push_number(number);
    }
}

impl SymbolsDraft {
    /// For `classes` of ascending symbols, none of them empty.
    pub fn new(classes: &[&[u32]]) -> Result<Self, BuildError> {
        let smallest = classes.iter().map(|class| class[0]).min().unwrap_or(0);
        let shifted = Self::with_base(classes, smallest)?;
        if smallest == 0 {
            return Ok(shifted);
        }
        Ok(core::cmp::min_by_key(shifted, Self::with_base(classes, 0)?, Self::least_bits))
    }

    fn with_base(classes: &[&[u32]], base: u32) -> Result<Self, BuildError> {
        let offsets = Vec::from_iter(classes.iter().copied().flatten().map(|symbol| symbol - base));
        let last = offsets.iter().copied().max().map_or(0, u64::from);
        let mut head = BitVec::new();
        push_optional(base.into(), &mut head);
        head.push_number(last);

        let keys = Vec::from_iter((0..).zip(classes).flat_map(|(class, symbols)| {
            symbols.iter().map(move |symbol| class * (last + 1) + u64::from(symbol - base))
        }));
        let options = SetBuilder::default().universe(classes.len() as u128 * u128::from(last + 1));
        let mut choices = Vec::from([options.clone()]);
        if classes.len() == 1 && keys.len() <= SMALL_SET_KEYS {
            choices.extend(FINER_CELLS.map(|cell_keys| options.clone().cell_keys(cell_keys)));
        }
        let set = shortest(&choices, &keys)?;
        Ok(Self { head, width: bit_width(last), offsets, set })
    }

    fn as_list(&self) -> u64 {
        self.head.len() + 1 + self.offsets.len() as u64 * u64::from(self.width)
    }

    fn as_set(&self) -> u64 {
        self.head.len() + 2 + self.set.len()
    }

    pub fn least_bits(&self) -> u64 {
        self.as_list().min(self.as_set())
    }

    /// Appends the symbols to `out`, and lists as many as keep the whole within `limit` bits: all or
    /// none, unless the first are `frequent`.
    pub fn append(&self, mut out: BitVec, limit: u64, frequent: bool) -> BitVec {
        let room = limit.saturating_sub(out.len()).max(self.least_bits());
        let is_list = self.as_list() <= room && !self.set.is_empty();
        out.append(&self.head);
        out.push(is_list.into(), 1);
        let mut listed = self.offsets.len();
        if !is_list {
            let spare = room.saturating_sub(self.as_set() + LISTED_BITS);
            let helps = frequent && !self.set.is_empty();
            listed = if helps { (spare / u64::from(self.width)) as usize } else { 0 };
            push_optional(listed as u64, &mut out);
        }
        self.offsets[..listed].iter().for_each(|&offset| out.push(offset.into(), self.width));
        if !is_list {
            out.append(&self.set);
        }
        out
    }
}
