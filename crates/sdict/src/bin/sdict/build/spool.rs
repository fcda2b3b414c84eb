//! Rows between reading and building.
//!
//! Only the last row shows whether a file is sorted, how wide its keys are and which labels it has,
//! and standard input cannot be read twice. So rows are packed, as differences, into a temporary
//! file without a name. So are the sorted parts of an input that is too large to sort at once.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result};
use key_forms::Key;

use super::row::{Draft, Entry, Row};

/// What one reader holds. A merge may have hundreds.
const BLOCK_BYTES: usize = 1 << 16;

/// About a million rows: smaller inputs never touch the disk.
const HELD_BYTES: usize = 4 << 20;

const NUMBER_BYTES: usize = size_of::<u128>();

/// Rows that all have an entry or all have none, with keys of one type and length.
pub struct Spool {
    directory: PathBuf,
    held_bytes: usize,
    file: Option<File>,
    file_len: u64,
    /// What follows the bytes in the file.
    held: Vec<u8>,
    /// Each can be unpacked by itself. One more is being filled.
    blocks: Vec<Block>,
    /// The start of that one in `held`.
    open_start: usize,
    digest_len: Option<usize>,
    has_entries: bool,
    has_ranges: bool,
    previous: Previous,
}

struct Block {
    bytes: Range<u64>,
    /// What is added to its keys when they are read.
    shift: u128,
    has_ranges: bool,
}

/// What the next row is stored as a difference from.
#[derive(Default)]
struct Previous {
    key: u128,
    line: u128,
}

impl Spool {
    /// The temporary file goes to `directory`.
    pub fn new(directory: PathBuf) -> Self {
        Self {
            directory,
            held_bytes: HELD_BYTES,
            file: None,
            file_len: 0,
            held: Vec::new(),
            blocks: Vec::new(),
            open_start: 0,
            digest_len: None,
            has_entries: false,
            has_ranges: false,
            previous: Previous::default(),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, row: &Row) -> Result<()> {
        if (row.more > 0 && !self.has_ranges) || self.held.len() - self.open_start >= BLOCK_BYTES {
            self.end_block()?;
            self.has_ranges |= row.more > 0;
        }
        match &row.key {
            Key::Number(number) => push_step(&mut self.held, &mut self.previous.key, *number),
            Key::Digest(bytes) => {
                self.digest_len = Some(bytes.len());
                self.held.extend_from_slice(bytes);
            }
        }
        if self.has_ranges {
            push_number(&mut self.held, row.more);
        }
        if let Some(Entry { line, value }) = row.entry {
            self.has_entries = true;
            push_step(&mut self.held, &mut self.previous.line, line.into());
            let packed = match value {
                Draft::Number(number) => u128::from(number) << 1,
                Draft::Label(index) => u128::from(index) << 1 | 1,
            };
            push_number(&mut self.held, packed);
        }
        Ok(())
    }

    /// Makes the rows so far readable, and returns the number of blocks that they fill.
    pub fn end_block(&mut self) -> Result<usize> {
        let [start, end] = [self.open_start, self.held.len()].map(|at| self.file_len + at as u64);
        if start < end {
            self.blocks.push(Block { bytes: start..end, shift: 0, has_ranges: self.has_ranges });
        }
        if self.held.len() >= self.held_bytes {
            self.write_held().with_context(|| {
                format!("cannot keep the rows in a temporary file in {:?}", self.directory)
            })?;
        }
        (self.open_start, self.previous) = (self.held.len(), Previous::default());
        Ok(self.blocks.len())
    }

    /// Adds `shift`, with wrapping, to the keys so far, which are numbers.
    pub fn shift_keys(&mut self, shift: u128) -> Result<()> {
        self.end_block()?;
        self.blocks.iter_mut().for_each(|block| block.shift = block.shift.wrapping_add(shift));
        Ok(())
    }

    fn write_held(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(&self.directory)?),
        };
        file.seek(SeekFrom::Start(self.file_len))?;
        file.write_all(&self.held)?;
        self.file_len += self.held.len() as u64;
        self.held.clear();
        Ok(())
    }

    /// The rows of these blocks, in their order.
    pub fn rows(&self, blocks: Range<usize>) -> SpoolRows<'_> {
        let (bytes, previous) = Default::default();
        SpoolRows { spool: self, blocks, bytes, at: 0, has_ranges: false, previous }
    }
}

pub struct SpoolRows<'a> {
    spool: &'a Spool,
    blocks: Range<usize>,
    bytes: Vec<u8>,
    at: usize,
    has_ranges: bool,
    previous: Previous,
}

impl SpoolRows<'_> {
    #[cold]
    fn load(&mut self, index: usize) -> io::Result<()> {
        let Block { bytes, shift, has_ranges } = &self.spool.blocks[index];
        let len = (bytes.end - bytes.start) as usize;
        (self.at, self.has_ranges) = (0, *has_ranges);
        self.previous = Previous { key: *shift, line: 0 };
        // Padded, so that every number can be read at its full width.
        self.bytes.resize(len + NUMBER_BYTES, 0);
        let block = &mut self.bytes[..len];
        match (bytes.start.checked_sub(self.spool.file_len), self.spool.file.as_ref()) {
            (None, Some(mut file)) => {
                file.seek(SeekFrom::Start(bytes.start))?;
                file.read_exact(block)
            }
            (start, _) => (&self.spool.held[start.unwrap_or(0) as usize..]).read_exact(block),
        }
    }
}

impl Iterator for SpoolRows<'_> {
    type Item = Result<Row>;

    #[inline(always)]
    fn next(&mut self) -> Option<Result<Row>> {
        if self.at + NUMBER_BYTES >= self.bytes.len() {
            let index = self.blocks.next()?;
            if let Err(error) = self.load(index).context("cannot read back the temporary file") {
                return Some(Err(error));
            }
        }
        let mut rest = &self.bytes[self.at..];
        let key = match self.spool.digest_len.and_then(|len| rest.split_off(..len)) {
            Some(digest) => Key::Digest(digest.to_vec()),
            None => Key::Number(take_step(&mut rest, &mut self.previous.key)),
        };
        let more = if self.has_ranges { take_number(&mut rest) } else { 0 };
        let entry = self.spool.has_entries.then(|| Entry {
            line: take_step(&mut rest, &mut self.previous.line) as u64,
            value: match take_number(&mut rest) {
                packed if packed & 1 == 0 => Draft::Number((packed >> 1) as u64),
                packed => Draft::Label((packed >> 1) as u32),
            },
        });
        self.at = self.bytes.len() - rest.len();
        Some(Ok(Row { key, more, entry }))
    }
}

#[inline(always)]
fn push_step(block: &mut Vec<u8>, previous: &mut u128, number: u128) {
    let step = number.wrapping_sub(std::mem::replace(previous, number)) as i128;
    // The sign goes to the lowest bit, so that short steps back are short too.
    push_number(block, (step << 1 ^ step >> 127) as u128);
}

#[inline(always)]
fn take_step(block: &mut &[u8], previous: &mut u128) -> u128 {
    let folded = take_number(block);
    *previous = previous.wrapping_add(folded >> 1 ^ (folded & 1).wrapping_neg());
    *previous
}

/// A byte for the length, and so many bytes, lowest first. Neither side has a branch to mispredict.
#[inline(always)]
fn push_number(block: &mut Vec<u8>, number: u128) {
    let len = (u128::BITS - number.leading_zeros()).div_ceil(8) as usize;
    block.push(len as u8);
    block.extend_from_slice(&number.to_le_bytes());
    block.truncate(block.len() - (NUMBER_BYTES - len));
}

#[inline(always)]
fn take_number(block: &mut &[u8]) -> u128 {
    let len = usize::from(block[0]);
    let bytes = *block[1..].first_chunk().expect("the block is padded");
    *block = &block[1 + len..];
    u128::from_le_bytes(bytes) & !u128::MAX.unbounded_shl(8 * len as u32)
}

#[test]
fn rows_come_back_from_several_blocks() {
    let numbers = [0, 1, u128::MAX, 5, 1 << 127, 0, 127, 128, 1 << 64].map(Key::Number);
    let digests = [[0; 20], [0xff; 20], [7; 20]].map(|bytes| Key::Digest(bytes.to_vec()));
    let values = [Draft::Number(u64::MAX), Draft::Label(3), Draft::Number(0)];
    for keys in [&numbers[..], &digests] {
        for is_map in [false, true] {
            let entry =
                |row: usize| Entry { line: (row * row % 1000) as u64, value: values[row % 3] };
            let row = |(row, key): (usize, &Key)| Row {
                key: key.clone(),
                more: (row / 50 * row % 7) as u128,
                entry: is_map.then(|| entry(row)),
            };
            let rows: Vec<_> = keys.iter().cycle().take(100).enumerate().map(row).collect();
            let mut spool = Spool { held_bytes: 300, ..Spool::new(std::env::temp_dir()) };
            for part in rows.chunks(7) {
                part.iter().for_each(|row| spool.push(row).unwrap());
                spool.end_block().unwrap();
            }
            assert!(spool.blocks.len() > 1 && spool.file_len > 0);
            let replayed: Result<Vec<_>> = spool.rows(0..spool.blocks.len()).collect();
            assert_eq!(replayed.unwrap(), rows);
        }
    }
}
