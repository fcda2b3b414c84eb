//! Roaring's portable formats, for 32-bit and for 64-bit keys.

use std::io::{self, ErrorKind, Read};

use roaring::RoaringBitmap;

/// The bitmaps of a file, each with the high half of its keys. A 32-bit file has one.
pub(super) struct Buckets<R> {
    reader: R,
    has_high_halves: bool,
    left: u64,
    first: Option<u32>,
    /// How far the last bucket is after the first, around the circle of 32-bit numbers.
    previous: Option<u32>,
}

impl<R: Read> Buckets<R> {
    /// Starts a file whose keys have `bits` bits.
    pub fn open(mut reader: R, bits: u32) -> io::Result<Self> {
        let has_high_halves = bits > u32::BITS;
        let left = if has_high_halves { u64::from_le_bytes(read_bytes(&mut reader)?) } else { 1 };
        if left > 1 << u32::BITS {
            return Err(io::Error::other("it claims more buckets than there can be"));
        }
        Ok(Self { reader, has_high_halves, left, first: None, previous: None })
    }

    pub fn next(&mut self) -> io::Result<Option<(u32, RoaringBitmap)>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        let high = match self.has_high_halves {
            true => u32::from_le_bytes(read_bytes(&mut self.reader)?),
            false => 0,
        };
        // Java's signed bitmaps start with the upper half of the buckets.
        let place = high.wrapping_sub(*self.first.get_or_insert(high));
        if self.previous.replace(place) >= Some(place) {
            return Err(io::Error::other(format!("bucket {high} is repeated or out of order")));
        }
        Ok(Some((high, RoaringBitmap::deserialize_from(&mut self.reader)?)))
    }
}

fn read_bytes<const LEN: usize>(reader: &mut impl Read) -> io::Result<[u8; LEN]> {
    let mut bytes = [0; LEN];
    reader.read_exact(&mut bytes).map(|()| bytes)
}

/// Whether `head` is a bitmap, or starts one if it is not `all` of its file; and if so, whether
/// that has any key.
pub(super) fn parses(mut head: &[u8], all: bool, bits: u32) -> Option<bool> {
    let mut parse = || {
        let (mut buckets, mut has_keys) = (Buckets::open(&mut head, bits)?, false);
        while let Some((_, bitmap)) = buckets.next()? {
            has_keys |= !bitmap.is_empty();
        }
        io::Result::Ok(has_keys)
    };
    match parse() {
        Ok(has_keys) => head.is_empty().then_some(has_keys),
        Err(error) => (!all && error.kind() == ErrorKind::UnexpectedEof).then_some(true),
    }
}

/// The bits of the keys of a bitmap that starts like `head`, for one that does not parse.
pub(super) fn suggested_bits(head: &[u8]) -> Option<u32> {
    // The cookies are 12346 and 12347, which as text are ":0" and ";0".
    let cookie = |bytes: &[u8]| bytes.starts_with(b":0\0\0") || bytes.starts_with(b";0");
    if head.len() > 12 && head[4..8] == [0; 4] && cookie(&head[12..]) {
        return Some(64);
    }
    (cookie(head) && head.iter().any(|&byte| byte < b'\t')).then_some(32)
}
