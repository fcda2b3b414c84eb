//! Collecting the rows of an input, and giving them back in ascending order without repeats.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use key_forms::{IPV4_MAPPED, Key, KeyForm};
use rayon::slice::ParallelSliceMut;
use sdict::input::{Format, Source, Table, TableOptions, read_binary_keys};
use sdict::limits;
use succinct_dict::KeyType;

use super::progress::Progress;
use super::spool::{Entry, Spool};
use super::values::{Draft, Values};
use crate::dictionary::StoredKey;
use crate::universe::Universe;

/// Unsorted rows are first cleared of repeats at this many, and again as they grow.
const FIRST_SWEEP: usize = 1 << 22;

/// The keys of an input, with their entries if it is a map.
pub struct Rows {
    spool: Spool,
    universe: Option<Universe>,
    pub form: KeyForm,
    /// Rows that were read, repeats included.
    pub read: u64,
    /// Rows in the spool.
    len: u64,
    largest: Option<Key>,
    /// The value in the last row that had the largest key.
    largest_value: Option<Draft>,
    ascending: bool,
    /// Rows at the start that are IPv4 addresses, if an IPv6 address followed them.
    unmapped_rows: u64,
}

/// All of an input.
pub struct Input {
    pub rows: Rows,
    /// Present for a map.
    pub values: Option<Values>,
    pub notes: Vec<String>,
}

impl Input {
    pub fn read_text(source: Source<'_>, options: &TableOptions, mut rows: Rows) -> Result<Self> {
        let mut table = Table::open(source, options)?;
        let mut values = table.is_map().then(|| Values::new(limits::DISTINCT_LABELS));
        while let Some(row) = table.next_row()? {
            let line = row.line;
            let value = values.as_mut().zip(row.value).map(|(values, text)| values.add(text));
            let value = value.transpose().with_context(|| format!("line {line}"))?;
            rows.set_form(row.form);
            rows.check_universe(&row.key).with_context(|| format!("line {line}"))?;
            rows.push(row.key, value.map(|value| Entry { line, value }))?;
        }
        rows.set_form(table.form());
        Ok(Self { rows, values, notes: table.into_notes() })
    }

    pub fn read_binary(source: Source<'_>, format: Format, mut rows: Rows) -> Result<Self> {
        let mut position = 0u64;
        read_binary_keys(source, format, |key| {
            let key = Key::Number(key.into());
            position += 1;
            rows.check_universe(&key).with_context(|| format!("entry {position}"))?;
            rows.push(key, None)
        })?;
        Ok(Self { rows, values: None, notes: Vec::new() })
    }
}

impl Rows {
    pub fn new(universe: Option<Universe>, spool_directory: PathBuf) -> Self {
        Self {
            spool: Spool::new(spool_directory),
            universe,
            form: KeyForm::Decimal,
            read: 0,
            len: 0,
            largest: None,
            largest_value: None,
            ascending: true,
            unmapped_rows: 0,
        }
    }

    fn set_form(&mut self, form: KeyForm) {
        if let (KeyForm::Ipv4, KeyForm::Ip, Some(Key::Number(largest))) =
            (self.form, form, &mut self.largest)
        {
            *largest |= IPV4_MAPPED;
            self.unmapped_rows = self.len;
        }
        self.form = form;
    }

    fn check_universe(&self, key: &Key) -> Result<()> {
        let shown = self.form.display(key);
        match (key, self.universe) {
            (Key::Number(number), Some(Universe::Size(size))) => ensure!(
                *number < size,
                "the key {shown} is not below the universe {size}; raise --universe or leave it out"
            ),
            (Key::Digest(bytes), Some(universe)) => ensure!(
                universe == Universe::Bits(8 * bytes.len() as u32),
                "keys such as {shown} have the universe 2^{}, not {universe}; leave --universe out",
                8 * bytes.len()
            ),
            _ => {}
        }
        Ok(())
    }

    fn push(&mut self, key: Key, entry: Option<Entry>) -> Result<()> {
        self.read += 1;
        let value = entry.map(|entry| entry.value);
        let order = Some(&key).cmp(&self.largest.as_ref());
        if order.is_eq() && value == self.largest_value {
            return Ok(());
        }
        self.spool.push(&key, entry)?;
        self.len += 1;
        self.ascending &= order.is_gt();
        if order.is_gt() {
            (self.largest, self.largest_value) = (Some(key), value);
        }
        Ok(())
    }

    /// The universe that was asked for, or else the largest key + 1 if the keys are numbers.
    ///
    /// A builder that knows it need not hold wide keys until it has seen the last.
    pub fn universe(&self) -> Option<Universe> {
        self.universe.or_else(|| {
            let &Key::Number(largest) = self.largest.as_ref()? else { return None };
            Some(largest.checked_add(1).map_or(Universe::Bits(u128::BITS), Universe::Size))
        })
    }

    /// The narrowest type that holds the universe.
    pub fn key_type(&self) -> Result<KeyType> {
        Ok(match (&self.largest, self.universe()) {
            (Some(Key::Digest(_)), _) => KeyType::Bytes,
            (None, Some(Universe::Bits(129..))) => KeyType::Bytes,
            (_, Some(universe @ Universe::Bits(129..))) => {
                bail!("the universe {universe} is above 2^128, the limit for keys that are numbers")
            }
            (_, Some(Universe::Size(size))) if size <= 1 << 64 => KeyType::U64,

            (_, Some(_)) => KeyType::U128,
            (_, None) => KeyType::U64,
        })
    }

    /// Puts the rows in order. Only those of an unsorted input are then held in memory.
    ///
    /// Each row carries a `P` that `payload` makes of its entry. `merge` sees the rows that repeat
    /// a key, each with the first that has it, and may refuse them.
    pub fn sort<K: StoredKey, P: Ord + Send>(
        self,
        payload: fn(Option<Entry>) -> P,
        merge: impl Fn(&K, &P, &P) -> Result<()>,
    ) -> Result<Sorted<K, P>> {
        if self.ascending {
            return Ok(Sorted::Spooled(Box::new(self), payload));
        }
        let sweep = |rows: &mut Vec<(K, P)>| {
            rows.par_sort_unstable();
            for run in rows.chunk_by(|a, b| a.0 == b.0) {
                run[1..].iter().try_for_each(|later| merge(&later.0, &run[0].1, &later.1))?;
            }
            rows.dedup_by(|a, b| a.0 == b.0);
            anyhow::Ok(())
        };
        let (mut rows, mut next_sweep) = (Vec::new(), FIRST_SWEEP);
        self.replay(|key, entry| {
            rows.push((key, payload(entry)));
            if rows.len() == next_sweep {
                sweep(&mut rows)?;
                // Where sweeping finds few repeats, the next one would be wasted.
                let had_repeats = rows.len() < next_sweep / 4 * 3;
                next_sweep = FIRST_SWEEP.max(rows.len() * if had_repeats { 2 } else { 8 });
            }
            Ok(())
        })?;
        sweep(&mut rows)?;
        Ok(Sorted::Held(rows))
    }

    fn replay<K: StoredKey>(
        self,
        mut each: impl FnMut(K, Option<Entry>) -> Result<()>,
    ) -> Result<()> {
        let mut unmapped = self.unmapped_rows;
        self.spool.replay(|mut key, entry| {
            if let (Key::Number(address), 1..) = (&mut key, unmapped) {
                *address |= IPV4_MAPPED;
                unmapped -= 1;
            }
            each(K::from_key(&key, 0).context("a key is outside the universe")?, entry)
        })
    }
}

/// Rows with ascending, distinct keys.
pub enum Sorted<K, P> {
    Spooled(Box<Rows>, fn(Option<Entry>) -> P),
    Held(Vec<(K, P)>),
}

impl<K: StoredKey, P> Sorted<K, P> {
    pub fn len(&self) -> u64 {
        match self {
            Self::Spooled(rows, _) => rows.len,
            Self::Held(rows) => rows.len() as u64,
        }
    }

    pub fn for_each(
        self,
        progress: &Progress,
        mut each: impl FnMut(K, P) -> Result<()>,
    ) -> Result<()> {
        let mut counter = progress.count("packing", self.len());
        let mut counted = |key, payload| {
            counter.add_one();
            each(key, payload)
        };
        match self {
            Self::Spooled(rows, payload) => rows.replay(|key, entry| counted(key, payload(entry))),
            Self::Held(rows) => {
                rows.into_iter().try_for_each(|(key, payload)| counted(key, payload))
            }
        }
    }
}
