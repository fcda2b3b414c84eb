//! From the library's statistics to what `info` reports.

use std::fmt::Display;

use succinct_dict::{Key, Layout, Sequence, Stored, Value, ValueCoding, WideMap, WideSet};

use crate::universe::power_of_two;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Set,
    Map,
    Sequence,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Set => "set",
            Self::Map => "map",
            Self::Sequence => "sequence",
        }
    }
}

/// What is reported about a dictionary.
pub struct Facts {
    pub kind: Kind,
    pub layout: Layout,
    pub len: u64,
    /// In decimal: it may be far above 2^128.
    pub universe: String,
    pub optimum_bits: f64,
    pub file_bits: u64,
    pub table_bits: u64,
    pub label_bits: u64,
    /// What a key, a pair or a symbol takes in a plain array.
    pub array_item_bytes: u32,
    /// What only some kinds and layouts have.
    pub details: Vec<Field>,
}

/// One line of `info`. Its texts are ours, and need no escaping.
pub struct Field {
    pub name: &'static str,
    pub value: String,
    pub is_number: bool,
}

impl Field {
    pub fn number(name: &'static str, value: impl Display) -> Self {
        Self { name, value: value.to_string(), is_number: true }
    }

    pub fn word(name: &'static str, value: impl Display) -> Self {
        Self { name, value: value.to_string(), is_number: false }
    }
}

/// The bytes of the narrowest integer type that has `bits` bits, or of a digest.
pub fn array_bytes(bits: u32) -> u32 {
    if bits > u128::BITS { bits / 8 } else { bits.div_ceil(8).next_power_of_two() }
}

pub fn symbol_bits(sequence: &Sequence<impl AsRef<[u8]>>) -> u32 {
    sequence.alphabet().next_back().map_or(0, |largest| u32::BITS - largest.leading_zeros())
}

pub fn set_facts<K: Key>(set: &WideSet<K, impl AsRef<[u8]>>) -> Facts {
    let stats = set.stats();
    let mut details = Vec::new();
    if let Some(las_vegas) = stats.prefixes.las_vegas {
        details.extend([
            Field::number("fast_path_share", format_args!("{:.6}", las_vegas.fast_path_share)),
            Field::number("pairs", las_vegas.pairs),
            Field::number("bad_pairs", las_vegas.bad_pairs),
            Field::word("route", las_vegas.route),
            Field::number("attempts", las_vegas.attempts),
        ]);
        let shares = [
            ("slow_path_share", las_vegas.slow_path_share),
            ("blocked_share", las_vegas.blocked_share),
            ("hashed_share", las_vegas.hashed_share),
            ("tree_share", las_vegas.tree_share),
        ];
        details.extend(shares.map(|(name, share)| Field::number(name, format_args!("{share:.6}"))));
    }
    if set.key_bits() > u64::BITS {
        details.push(Field::number("colliding_keys", stats.colliding_keys));
    }
    Facts {
        kind: Kind::Set,
        layout: set.layout(),
        len: set.len(),
        universe: set.universe().map_or_else(|| power_of_two(set.key_bits()), |u| u.to_string()),
        optimum_bits: stats.optimum_bits,
        file_bits: 8 * set.file_len(),
        table_bits: stats.prefixes.table_bits,
        label_bits: 0,
        array_item_bytes: array_bytes(set.key_bits()),
        details,
    }
}

pub fn sequence_facts(sequence: &Sequence<impl AsRef<[u8]>>) -> Facts {
    let stats = sequence.stats();
    Facts {
        kind: Kind::Sequence,
        layout: stats.layout,
        len: stats.len,
        universe: sequence
            .alphabet()
            .next_back()
            .map_or(0, |largest| u64::from(largest) + 1)
            .to_string(),
        optimum_bits: stats.optimum_bits,
        file_bits: 8 * sequence.file_len(),
        table_bits: stats.table_bits,
        label_bits: 0,
        array_item_bytes: array_bytes(symbol_bits(sequence)),
        details: vec![
            Field::number("distinct_symbols", stats.distinct),
            Field::number("mean_depth", format_args!("{:.3}", stats.mean_depth)),
        ],
    }
}

/// The facts of a map with numbers or labels as values.
pub fn map_facts<K: Key>(map: &WideMap<K, u64, impl AsRef<[u8]>>) -> Facts {
    let mut facts = byte_map_facts(map);
    let value_bits = u128::BITS - map.value_range().saturating_sub(1).leading_zeros();
    facts.array_item_bytes += array_bytes(value_bits);
    facts.details.push(Field::number("value_range", map.value_range()));
    facts.details.push(Field::number("label_bits", facts.label_bits));
    facts
}

/// The facts that any map has, and that are all for one with byte strings as values.
pub fn byte_map_facts<K: Key, V: Value>(map: &WideMap<K, V, impl AsRef<[u8]>>) -> Facts {
    let stats = map.stats();
    let mut facts = Facts {
        kind: Kind::Map,
        optimum_bits: stats.optimum_bits,
        file_bits: 8 * map.file_len(),
        table_bits: stats.table_bits,
        label_bits: stats.label_bits,
        ..set_facts(map.keys())
    };
    let coding = if stats.value_coding == ValueCoding::Sequence { "sequence" } else { "array" };
    facts.details.push(Field::word("value_coding", coding));
    facts.details.push(Field::number("value_bits", stats.value_bits));
    facts
}
