//! Lines of text, with any line ends, and a look ahead at the first ones.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, ErrorKind, Read};

use anyhow::{Result, bail};
use encoding_rs::Encoding;

use super::encoding::{self, LineDecoder};
use super::list::ListScanner;
use super::source::{BUFFER_BYTES, Source};
use crate::escape::excerpt;
use crate::limits;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    /// Counted from 1.
    pub number: u64,
    pub text: String,
    /// The end of the line before, which belongs to a quoted cell that spans both.
    pub break_before: &'static str,
}

/// The input itself, or the sample that was read ahead from it.
pub(super) trait LineSource {
    fn next_line(&mut self) -> Result<Option<&Line>>;
}

impl LineSource for std::slice::Iter<'_, Line> {
    fn next_line(&mut self) -> Result<Option<&Line>> {
        Ok(self.next())
    }
}

pub(super) struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    pub decoder: LineDecoder,
    bytes: Vec<u8>,
    current: Line,
    /// Lines that were read and put back.
    ahead: VecDeque<Line>,
    read: u64,
    /// The byte that ended the last line. A line feed after a carriage return is only looked for
    /// with the next line, so that reading a line never waits for more than its end.
    last_end: u8,
    at_end: bool,
    /// If the input is a list, each item is given as a line, with the number of the real one.
    pub list: Option<ListScanner>,
}

impl<'a> Lines<'a> {
    pub fn new(source: Source<'a>, declared: Option<&'static Encoding>) -> Result<Self> {
        let (bytes, decoder) = encoding::open(source, declared)?;
        Ok(Self {
            reader: BufReader::with_capacity(BUFFER_BYTES, bytes),
            decoder,
            bytes: Vec::new(),
            current: Line::default(),
            ahead: VecDeque::new(),
            read: 0,
            last_end: b'\n',
            at_end: false,
            list: None,
        })
    }

    /// Makes `lines` the next to be read.
    pub fn put_back(&mut self, lines: Vec<Line>) {
        self.ahead = lines.into();
    }

    /// Whether a whole line has arrived, so that reading it will not wait.
    pub fn is_ready(&self) -> bool {
        let buffered = self.reader.buffer();
        memchr::memchr2(b'\n', b'\r', buffered.get(1..).unwrap_or_default()).is_some()
    }

    /// Reads the next line if it has arrived and is only the digits of a 64-bit number.
    ///
    /// Returns the line's number and that number. Nearly all lines of a large set are such, and need
    /// none of the other stages.
    #[inline]
    pub fn next_plain_number(&mut self) -> Option<(u64, u64)> {
        if !self.ahead.is_empty() || self.list.is_some() {
            return None;
        }
        let buffer = self.reader.buffer();
        let start = usize::from(self.last_end == b'\r' && buffer.first() == Some(&b'\n'));
        let mut number = 0u64;
        for (len, &byte) in buffer[start..].iter().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    number = number.checked_mul(10)?.checked_add((byte - b'0').into())?
                }
                b'\n' | b'\r' if len > 0 => {
                    self.reader.consume(start + len + 1);
                    self.last_end = byte;
                    self.read += 1;
                    return Some((self.read, number));
                }
                _ => break,
            }
        }
        None
    }

    /// Reads a line into `self.bytes`, and returns whether there was one.
    fn read_bytes(&mut self) -> Result<bool> {
        self.bytes.clear();
        self.read += u64::from(matches!(self.last_end, b'\n' | b'\r'));
        self.current.break_before = if self.last_end == b'\r' { "\r" } else { "\n" };
        while !self.at_end {
            let buffer = match self.reader.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                other => other?,
            };
            self.at_end = buffer.is_empty();
            if std::mem::take(&mut self.last_end) == b'\r' && buffer.first() == Some(&b'\n') {
                self.current.break_before = "\r\n";
                self.reader.consume(1);
                continue;
            }
            let end = match &mut self.list {
                Some(list) => list.find_end(buffer),
                None => memchr::memchr2(b'\n', b'\r', buffer),
            };
            let len = end.unwrap_or(buffer.len());
            self.bytes.extend_from_slice(&buffer[..len]);
            if self.bytes.len() > limits::LINE_BYTES {
                bail!(
                    "line {}: {} is longer than {} bytes, which is the limit; \
                     if it has many keys, pass --list",
                    self.read,
                    excerpt(&String::from_utf8_lossy(&self.bytes)),
                    limits::LINE_BYTES
                );
            }
            if end.is_some() {
                self.last_end = buffer[len];
                self.reader.consume(len + 1);
                return Ok(true);
            }
            self.reader.consume(len);
        }
        Ok(!self.bytes.is_empty())
    }
}

impl LineSource for Lines<'_> {
    fn next_line(&mut self) -> Result<Option<&Line>> {
        if let Some(line) = self.ahead.pop_front() {
            self.current = line;
            return Ok(Some(&self.current));
        }
        loop {
            if !self.read_bytes()? {
                return Ok(None);
            }
            if self.list.is_none() || !self.bytes.trim_ascii().is_empty() {
                break;
            }
        }
        self.current.number = self.read;
        self.current.text.clear();
        self.decoder.decode(&self.bytes, self.read, &mut self.current.text)?;
        Ok(Some(&self.current))
    }
}
