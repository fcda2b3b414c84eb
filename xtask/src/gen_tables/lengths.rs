//! The least lengths that hold all cases of small power-of-two nodes, at a given precision.

use spillover::{Join, Length, Spill};

pub const MAX_KEYS: u64 = 511;
pub const BITMAP_LOG_SIZE: u64 = 4;

/// The lengths of all nodes of one size, by their number of keys.
pub type Class = Vec<Length>;

pub struct Rules {
    /// The largest spill range.
    pub max_range: u64,
    /// The class whose children are exact but whose own lengths are the sparse ones.
    pub bridge_log_size: u64,
}

impl Rules {
    /// The classes from the bitmaps to the bridge.
    pub fn classes(&self) -> Vec<Class> {
        let subsets = |keys| num_integer::binomial(1 << BITMAP_LOG_SIZE, keys);
        let mut classes: Vec<Class> =
            vec![(0..=16).map(subsets).map(|n| self.shortest(n)).collect()];
        for log_size in BITMAP_LOG_SIZE + 1..self.bridge_log_size {
            let children = classes.last().expect("starts with the bitmaps");
            let length = |keys| match keys {
                0 => Length::EMPTY,
                1 => self.shortest(1 << log_size),
                2 => self.shortest(((1 << log_size) - 1) << (log_size - 1)),
                _ => self.fused(children, keys),
            };
            classes.push((0..=MAX_KEYS.min(1 << log_size)).map(length).collect());
        }
        classes.push(self.sparse_lengths(classes.last().expect("starts with the bitmaps")));
        classes
    }

    /// The length with the fewest whole bits that holds `values` different strings.
    fn shortest(&self, values: u128) -> Length {
        let range = |bits: u64| values.div_ceil(1 << bits);
        let bits =
            (0..128).find(|&bits| range(bits) <= self.max_range.into()).expect("a bit is left");
        Length { bits, spill_range: range(bits) as u64 }
    }

    /// The length with the fewest whole bits that holds all cases.
    fn fused(&self, children: &[Length], keys: u64) -> Length {
        let with = |bits| Length { bits, spill_range: range_needed(children, keys, bits) };
        let of_children =
            children[keys as usize / 2].bits + children[keys.div_ceil(2) as usize].bits;
        let mut lengths = (of_children..=keys * 64).map(with);
        lengths.find(|length| length.spill_range <= self.max_range).expect("raw keys fit")
    }

    /// The lengths, at the bridge's size, that serve there and at every larger size.
    ///
    /// A sparse node whose keys all go one way has a child of its own kind, so its range is a fixed
    /// point. Raising the range until it holds its own cases finds the least one.
    fn sparse_lengths(&self, exact_children: &[Length]) -> Class {
        let raw = |bits: u64| self.shortest(1 << bits);
        let mut class =
            vec![Length::EMPTY, raw(self.bridge_log_size), raw(2 * self.bridge_log_size - 1)];
        for keys in 3..=MAX_KEYS {
            let mut length = self.fused(exact_children, keys);
            loop {
                class.push(length);
                let needed = range_needed(&class, keys, doubled(length, keys).bits);
                if needed <= length.spill_range {
                    break;
                }
                class.pop();
                length.spill_range = needed;
                if needed > self.max_range {
                    length.bits += 1;
                    length.spill_range = range_needed(exact_children, keys, length.bits);
                }
            }
        }
        class
    }
}

/// A sparse node's length in an interval twice the size: one more bit for each key.
pub fn doubled(length: Length, keys: u64) -> Length {
    Length { bits: length.bits + keys, ..length }
}

/// The spill values that each case of a node with `bits` whole bits needs, by the keys on the left.
/// A case that cannot occur needs none, and one that does not fit needs too many.
pub fn case_sizes(children: &[Length], keys: u64, bits: u64) -> impl Iterator<Item = u64> {
    (0..=keys as usize).map(move |left| {
        match (children.get(left), children.get(keys as usize - left)) {
            (Some(&left), Some(&right)) => Join::new(bits, left, right, Spill(0))
                .map_or(u64::MAX, |join| join.spill_values(left.spill_range)),
            _ => 0,
        }
    })
}

fn range_needed(children: &[Length], keys: u64, bits: u64) -> u64 {
    case_sizes(children, keys, bits).fold(0, u64::saturating_add)
}
