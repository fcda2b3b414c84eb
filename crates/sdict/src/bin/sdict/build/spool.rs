//! The rows between reading and building.
//!
//! Only the last row shows whether a file is sorted, how wide its keys are and which labels it has,
//! and standard input cannot be read twice. So rows are packed, as differences, into a temporary
//! file without a name. Memory holds one block of it.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use key_forms::Key;

use super::values::Draft;

/// About a million rows: smaller inputs never touch the disk.
const BLOCK_BYTES: usize = 4 << 20;

const NO_SPACE: &str = "cannot keep the rows in a temporary file beside the output";

/// A map's value, and the line that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub line: u64,
    pub value: Draft,
}

/// The rows of one input: all with an entry or all without, and all with keys of one type and length.
pub struct Spool {
    /// Where the temporary file goes. The system's own directory is often in memory.
    directory: PathBuf,
    block_bytes: usize,
    file: Option<File>,
    /// The lengths of the blocks in the file.
    written: Vec<usize>,
    block: Vec<u8>,
    digest_len: Option<usize>,
    has_entries: bool,
    previous: Previous,
}

/// What the next row is stored as a difference from.
#[derive(Default)]
struct Previous {
    key: u128,
    line: u64,
}

impl Spool {
    pub fn new(directory: PathBuf) -> Self {
        Self {
            directory,
            block_bytes: BLOCK_BYTES,
            file: None,
            written: Vec::new(),
            block: Vec::new(),
            digest_len: None,
            has_entries: false,
            previous: Previous::default(),
        }
    }

    pub fn push(&mut self, key: &Key, entry: Option<Entry>) -> Result<()> {
        match key {
            Key::Number(number) => {
                let step = number.wrapping_sub(self.previous.key) as i128;
                // The sign goes to the lowest bit, so that short steps back are short too.
                push_number(&mut self.block, (step << 1 ^ step >> 127) as u128);
                self.previous.key = *number;
            }
            Key::Digest(bytes) => {
                self.digest_len = Some(bytes.len());
                self.block.extend_from_slice(bytes);
            }
        }
        if let Some(Entry { line, value }) = entry {
            self.has_entries = true;
            push_number(&mut self.block, (line - self.previous.line).into());
            self.previous.line = line;
            push_number(
                &mut self.block,
                match value {
                    Draft::Number(number) => u128::from(number) << 1,
                    Draft::Label(index) => u128::from(index) << 1 | 1,
                },
            );
        }
        if self.block.len() >= self.block_bytes {
            self.write_block().context(NO_SPACE)?;
        }
        Ok(())
    }

    fn write_block(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none
                .insert(tempfile::tempfile_in(&self.directory).or_else(|_| tempfile::tempfile())?),
        };
        file.write_all(&self.block)?;
        self.written.push(self.block.len());
        self.block.clear();
        Ok(())
    }

    /// Passes the rows to `each`, in their order.
    pub fn replay(mut self, mut each: impl FnMut(Key, Option<Entry>) -> Result<()>) -> Result<()> {
        self.previous = Previous::default();
        if let Some(mut file) = self.file.take() {
            file.rewind()?;
            let mut block = Vec::new();
            for len in std::mem::take(&mut self.written) {
                block.resize(len, 0);
                file.read_exact(&mut block).context("cannot read back the temporary file")?;
                self.unpack(&block, &mut each)?;
            }
        }
        let last = std::mem::take(&mut self.block);
        self.unpack(&last, &mut each)
    }

    fn unpack(
        &mut self,
        mut block: &[u8],
        each: &mut impl FnMut(Key, Option<Entry>) -> Result<()>,
    ) -> Result<()> {
        while !block.is_empty() {
            let key = if let Some(digest) = self.digest_len.and_then(|len| block.split_off(..len)) {
                Key::Digest(digest.to_vec())
            } else {
                let folded = take_number(&mut block);
                let step = folded >> 1 ^ (folded & 1).wrapping_neg();
                self.previous.key = self.previous.key.wrapping_add(step);
                Key::Number(self.previous.key)
            };
            let entry = self.has_entries.then(|| {
                self.previous.line += take_number(&mut block) as u64;
                let value = match take_number(&mut block) {
                    packed if packed & 1 == 0 => Draft::Number((packed >> 1) as u64),
                    packed => Draft::Label((packed >> 1) as u32),
                };
                Entry { line: self.previous.line, value }
            });
            each(key, entry)?;
        }
        Ok(())
    }
}

/// Seven bits a byte, lowest first; the top bit says that more follow.
fn push_number(block: &mut Vec<u8>, mut number: u128) {
    while number >= 0x80 {
        block.push(number as u8 | 0x80);
        number >>= 7;
    }
    block.push(number as u8);
}

fn take_number(block: &mut &[u8]) -> u128 {
    let len = block.iter().position(|&byte| byte < 0x80).map_or(block.len(), |last| last + 1);
    let bytes;
    (bytes, *block) = block.split_at(len);
    bytes.iter().rfold(0, |number, &byte| number << 7 | u128::from(byte & 0x7f))
}

#[test]
fn rows_come_back_from_several_blocks() {
    let numbers = [0, 1, u128::MAX, 5, 1 << 127, 0, 127, 128, 1 << 64].map(Key::Number);
    let digests = [[0; 20], [0xff; 20], [7; 20]].map(|bytes| Key::Digest(bytes.to_vec()));
    let values = [Draft::Number(u64::MAX), Draft::Label(3), Draft::Number(0)];
    for keys in [&numbers[..], &digests] {
        for is_map in [false, true] {
            let entry = |row: usize| Entry { line: (row * row) as u64, value: values[row % 3] };
            let rows = keys.iter().cycle().take(100).enumerate();
            let rows: Vec<_> =
                rows.map(|(row, key)| (key.clone(), is_map.then(|| entry(row)))).collect();
            let mut spool = Spool { block_bytes: 50, ..Spool::new(std::env::temp_dir()) };
            rows.iter().for_each(|(key, entry)| spool.push(key, *entry).unwrap());
            assert!(spool.written.len() > 1);
            let mut replayed = Vec::new();
            let keep = |key, entry| {
                replayed.push((key, entry));
                Ok(())
            };
            spool.replay(keep).unwrap();
            assert_eq!(replayed, rows);
        }
    }
}
