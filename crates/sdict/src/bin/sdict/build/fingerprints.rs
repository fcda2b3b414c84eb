//! Cutting the hashes of text keys to the width that is stored.
//!
//! Rows are read and sorted by all 128 bits. So a key that is repeated has been dealt with before
//! the cut, and two rows that meet after it have different texts.

use anyhow::{Result, bail};
use key_forms::{Key, KeyForm};
use sdict::remark::counted;

use super::row::Payload;
use super::rows::Rows;
use super::sort::{Resolve, Scratch};
use crate::report::Report;

/// `rows` with fingerprints of `bits` bits. Two keys of a map must not collide.
pub fn cut<P: Payload>(
    rows: Rows,
    bits: u8,
    scratch: &Scratch,
    resolve: Resolve<'_, u128, P>,
    report: &Report,
) -> Result<Rows> {
    let (read, mut collisions) = (rows.read, 0u64);
    let mut cut = Rows::new(scratch, KeyForm::Text { bits });
    let mut previous = None;
    for row in rows.sort(scratch, resolve)?.rows() {
        let (hash, payload) = row?;
        let fingerprint = hash >> (u128::BITS - u32::from(bits));
        let row = payload.with_key(Key::Number(fingerprint));
        let line = row.entry.map(|entry| entry.line);
        match (previous.replace((fingerprint, line)), line) {
            (Some((same, Some(other))), Some(line)) if same == fingerprint => bail!(
                "lines {} and {} have different keys whose {bits}-bit fingerprints collide; \
                 pass --fingerprint-bits {}",
                line.min(other),
                line.max(other),
                if bits < 64 { 64 } else { 128 }
            ),
            (Some((same, _)), _) if same == fingerprint => collisions += 1,
            _ => cut.push(row)?,
        }
    }
    if collisions > 0 {
        let keys = counted(collisions, "key");
        report
            .note(format!("the fingerprint of {keys} is that of another, so the set has fewer"))?;
    }
    // The repeats are counted once the dictionary is made.
    (cut.read, cut.keys) = (read - collisions, (read - collisions).into());
    Ok(cut)
}
