//! How the hash numbers things: class by class, and in each class by position.

use core::ops::{Add, Sub};
use set_core::Hashed;
use trie_rank::{Probe, Side};

/// Which structure answers for a number. On each side, the classes take their hashes in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// A main structure alone.
    Known,
    /// A main and an auxiliary structure: an unknown slot, or a number of a secondary block.
    Auxiliary,
    /// The structure of a bad pair or of the last block.
    Separate,
}

impl Class {
    pub const ALL: [Self; 3] = [Self::Known, Self::Auxiliary, Self::Separate];
}

/// So many numbers, of which so many are keys. The arithmetic wraps, since counts may be damaged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Count {
    pub size: u64,
    pub keys: u64,
}

impl Count {
    #[inline(always)]
    pub fn on(self, side: Side) -> u64 {
        side.count(self.size, self.keys)
    }

    /// `size` numbers that are all on `side`.
    pub fn all_on(side: Side, size: u64) -> Self {
        Self { size, keys: if side == Side::Keys { size } else { 0 } }
    }
}

impl Add for Count {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { size: self.size.wrapping_add(other.size), keys: self.keys.wrapping_add(other.keys) }
    }
}

impl Sub for Count {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { size: self.size.wrapping_sub(other.size), keys: self.keys.wrapping_sub(other.keys) }
    }
}

/// A count for each class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally([Count; 3]);

impl Tally {
    /// `count` in `class`, and nothing in the others.
    pub fn only(class: Class, count: Count) -> Self {
        let mut tally = Self::default();
        tally.0[class as usize] = count;
        tally
    }

    pub fn of(self, class: Class) -> Count {
        self.0[class as usize]
    }

    pub fn total(self) -> Count {
        self.0[0] + self.0[1] + self.0[2]
    }

    /// If this tallies a whole universe: how many hashes come before each class's own.
    pub fn offsets(self) -> Self {
        Self([Count::default(), self.0[0], self.0[0] + self.0[1]])
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(Class::ALL.map(|class| self.of(class) + other.of(class)))
    }
}

/// Where a number stands, and what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    /// The smaller numbers.
    pub before: Tally,
    pub class: Class,
    pub side: Side,
}

impl Place {
    /// The place of `x` in a block that is all of one class.
    pub fn in_class(class: Class, x: u64, probe: Probe) -> Self {
        let before = Tally::only(class, Count { size: x, keys: probe.rank });
        Self { before, class, side: side_of(probe) }
    }

    /// The same place, with `more` numbers before it.
    pub fn after(self, more: Tally) -> Self {
        Self { before: self.before + more, ..self }
    }

    /// The number's rank among those of its class and side.
    pub fn numbered(self) -> Numbered {
        Numbered { side: self.side, number: self.before.of(self.class).on(self.side) }
    }
}

#[inline(always)]
pub(crate) fn side_of(probe: Probe) -> Side {
    if probe.found { Side::Keys } else { Side::NonKeys }
}

/// A hash. Its side is that of the stored set, which may be the complement of the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Numbered {
    pub side: Side,
    pub number: u64,
}

impl Numbered {
    /// The same hash, with `more` numbered before it.
    #[inline(always)]
    pub fn after(self, more: Count) -> Self {
        Self { number: self.number.wrapping_add(more.on(self.side)), ..self }
    }

    /// What the user is told, whose keys are on the side `keys`.
    #[inline(always)]
    pub fn to_hashed(self, keys: Side) -> Hashed {
        if self.side == keys { Hashed::Key(self.number) } else { Hashed::NonKey(self.number) }
    }
}

/// `part` of `whole`, scaled to `range`.
pub(crate) fn proportion(part: u64, whole: u64, range: u64) -> u64 {
    (u128::from(part) * u128::from(range) / u128::from(whole.max(1))) as u64
}
