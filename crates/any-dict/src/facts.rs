//! From the library's statistics to what is reported of any dictionary.

use std::fmt::{self, Display};

use key_forms::KeyForm;
use succinct_dict::{Key, Layout, Sequence, Stored, Value, ValueCoding, WideMap, WideSet};

use crate::universe::power_of_two;

/// What a dictionary is, whatever its types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Keys.
    Set,
    /// Keys with values.
    Map,
    /// Symbols at positions.
    Sequence,
}

impl Kind {
    /// The name, in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Set => "set",
            Self::Map => "map",
            Self::Sequence => "sequence",
        }
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// What is reported about a dictionary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Facts {
    /// The kind.
    pub kind: Kind,
    /// The layout.
    pub layout: Layout,
    /// The number of keys or symbols.
    pub len: u64,
    /// The number of possible keys or symbols. It is in decimal, since it may be far above 2^128.
    pub universe: String,
    /// The information-theoretic minimum.
    pub optimum_bits: f64,
    /// The whole file.
    pub file_bits: u64,
    /// The lookup tables, which a process holds once.
    pub table_bits: u64,
    /// The part of the file that holds a map's labels.
    pub label_bits: u64,
    /// What a key, a pair or a symbol takes in a plain array.
    pub array_item_bytes: u32,
    /// What only some kinds and layouts have.
    pub details: Vec<Field>,
}

impl Facts {
    /// All that `sdict info` prints, for keys of `form`.
    pub fn into_fields(self, form: KeyForm) -> Vec<Field> {
        let mut fields = vec![
            Field::word("kind", self.kind),
            Field::word("layout", self.layout),
            Field::number("len", self.len),
            Field::number("universe", &self.universe),
            Field::number("optimum_bits", format_args!("{:.3}", self.optimum_bits)),
            Field::number("file_bits", self.file_bits),
            Field::number("table_bits", self.table_bits),
        ];
        if self.kind != Kind::Sequence {
            fields.push(Field::word("key_format", form.name()));
        }
        match form {
            KeyForm::Signed { .. } => fields.push(Field::number("key_offset", form.offset())),
            KeyForm::Dna { bases, .. } => fields.push(Field::number("bases", bases)),
            KeyForm::Text { bits } => fields.extend([
                Field::number("fingerprint_bits", bits),
                Field::number(
                    "false_positive_rate",
                    format_args!("{:.3e}", form.false_positive_rate(self.len)),
                ),
            ]),
            _ => {}
        }
        fields.extend(self.details);
        fields
    }
}

/// One line of `sdict info`. Its texts need no escaping in JSON.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// What it is.
    pub name: &'static str,
    /// Its value, as it is printed.
    pub value: String,
    /// Whether that is a number.
    pub is_number: bool,
}

impl Field {
    fn number(name: &'static str, value: impl Display) -> Self {
        Self { name, value: value.to_string(), is_number: true }
    }

    fn word(name: &'static str, value: impl Display) -> Self {
        Self { name, value: value.to_string(), is_number: false }
    }
}

/// The bytes of the narrowest integer type that has `bits` bits, or of a digest.
fn array_bytes(bits: u32) -> u32 {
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
