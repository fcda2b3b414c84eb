//! Collecting the rows of an input, and giving them back in ascending order without repeats.

use any_dict::StoredKey;
use anyhow::Result;
use key_forms::{Key, KeyForm};

use super::row::{Draft, Payload, Row};
use super::sort::{Resolve, Scratch, SortedRows, Sorter, typed};
use super::spool::Spool;

/// What an allocator adds to each digest on the heap.
const ALLOCATION_BYTES: usize = 16;

/// The keys of an input, with their entries if it is a map.
pub struct Rows {
    spool: Spool,
    pub form: KeyForm,
    /// The blocks of the spool, once the last row is pushed.
    blocks: usize,
    /// Rows that were pushed, repeats included.
    pub read: u64,
    /// Their keys, as far as they can be counted.
    pub keys: u128,
    pub largest: Option<Key>,
    /// The value in the last row that had the largest key.
    largest_value: Option<Draft>,
    ascending: bool,
}

impl Rows {
    pub fn new(scratch: &Scratch, form: KeyForm) -> Self {
        Self {
            spool: Spool::new(scratch.directory.clone()),
            form,
            blocks: 0,
            read: 0,
            keys: 0,
            largest: None,
            largest_value: None,
            ascending: true,
        }
    }

    /// Sets the form of the next rows, which may be wider than that of the earlier ones.
    #[inline]
    pub fn set_form(&mut self, form: KeyForm) -> Result<()> {
        let shift = if form == self.form { 0 } else { self.form.shift_to(form) };
        if let (1.., Some(Key::Number(largest))) = (shift, &mut self.largest) {
            *largest = largest.wrapping_add(shift);
            self.spool.shift_keys(shift)?;
        }
        self.form = form;
        Ok(())
    }

    #[inline(always)]
    pub fn push(&mut self, row: Row) -> Result<()> {
        self.read += 1;
        self.keys = self.keys.saturating_add(row.more).saturating_add(1);
        let value = row.entry.map(|entry| entry.value);
        let order = Some(&row.key).cmp(&self.largest.as_ref());
        if order.is_eq() && row.more == 0 && value == self.largest_value {
            return Ok(());
        }
        self.spool.push(&row)?;
        self.ascending &= order.is_gt();
        if row.more > 0
            && let Key::Number(first) = row.key
        {
            self.largest = self.largest.take().max(Some(Key::Number(first + row.more)));
        } else if order.is_ge() {
            (self.largest, self.largest_value) = (Some(row.key), value);
        }
        Ok(())
    }

    /// Puts the rows in order. Those of a sorted input are not held in memory.
    pub fn sort<'a, K: StoredKey, P: Payload>(
        mut self,
        scratch: &Scratch,
        resolve: Resolve<'a, K, P>,
    ) -> Result<Sorted<'a, K, P>> {
        self.blocks = self.spool.end_block()?;
        if self.ascending {
            return Ok(Sorted::Spooled(Box::new(self)));
        }
        let heap_bytes = match &self.largest {
            Some(Key::Digest(bytes)) => bytes.len() + ALLOCATION_BYTES,
            _ => 0,
        };
        let mut sorter = Sorter::new(scratch, heap_bytes, resolve);
        self.replay()
            .try_for_each(|row| row.and_then(|(key, payload)| sorter.push(key, payload)))?;
        drop(self);
        sorter.finish()?;
        Ok(Sorted::Sorter(Box::new(sorter)))
    }

    fn replay<K: StoredKey, P: Payload>(&self) -> impl Iterator<Item = Result<(K, P)>> {
        self.spool.rows(0..self.blocks).map(|row| typed(row?))
    }
}

pub enum Sorted<'a, K, P> {
    Spooled(Box<Rows>),
    Sorter(Box<Sorter<'a, K, P>>),
}

impl<K: StoredKey, P: Payload> Sorted<'_, K, P> {
    pub fn rows(&self) -> SortedRows<'_, K, P> {
        match self {
            Self::Spooled(rows) => Box::new(rows.replay()),
            Self::Sorter(sorter) => sorter.rows(),
        }
    }

    /// The rows, for the last time.
    pub fn take_rows(&mut self) -> SortedRows<'_, K, P> {
        match self {
            Self::Spooled(rows) => Box::new(rows.replay()),
            Self::Sorter(sorter) => sorter.take_rows(),
        }
    }
}
