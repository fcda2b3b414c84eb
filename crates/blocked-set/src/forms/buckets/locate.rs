//! From a number to its bucket, and its place in that.
//!
//! The usual way makes no call. It gives up at a mark with escapes, in a crowded bucket and near
//! the end of the bits, and then the query starts again by a way that takes everything.

use super::codebook::{COUNT_BITS, Codebook, ESCAPE, Head, key_bits};
use super::cut::{Reach, WINDOW};
use super::header::{Buckets, Mark, SLOPE_PLACES, specialised};
use super::sum::{Sums, Window, sum};
use set_core::Probe;
use spillover::{BitPos, Bits, Spill, View, cpu, cpu::accelerated, cpu::accelerated_with};
use trie_rank::ShapeNode;

/// Any `WINDOW` bytes of this are a mask that keeps the first few, or the last few.
static KEEP: [[u8; WINDOW]; 3] = [[u8::MAX; WINDOW], [0; WINDOW], [u8::MAX; WINDOW]];

/// How far before its guessed place a bucket may begin. Two cache lines from there usually hold it.
const GUESS_SLACK: u64 = 24 * 8;

/// A bucket that has been found.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bucket {
    pub keys_before: u64,
    pub start: BitPos,
    pub head: Head,
}

impl Bucket {
    /// The bucket's string and the first 48 of its whole bits, given the `window` at its start.
    #[inline(always)]
    pub fn open(&self, window: u64) -> (View, u64) {
        let Head { high_spill, low_bits, .. } = self.head;
        let spill = Spill(u64::from(high_spill) | cpu::low_bits(window, low_bits.into()));
        (View { start: self.start + low_bits.into(), spill }, window >> (low_bits % 64))
    }

    #[inline(always)]
    pub fn view(&self, bits: Bits<'_>) -> View {
        self.open(bits.window(self.start)).0
    }
}

/// How far a bucket lies ahead of its mark. Behind the mark, that is negative.
#[derive(Clone, Copy)]
struct Distance(u64);

impl Distance {
    /// All ones behind the mark.
    #[inline(always)]
    fn behind(self) -> u64 {
        (self.0.cast_signed() >> 63).cast_unsigned()
    }

    /// `total`, in this direction.
    #[inline(always)]
    fn signed(self, total: u64) -> u64 {
        (total ^ self.behind()).wrapping_sub(self.behind())
    }
}

/// The first of `heads`, of which those before `lane` count, or the others if `behind` is `WINDOW`.
#[inline(always)]
fn window(
    heads: &[u8],
    shift: u32,
    lane: usize,
    behind: usize,
    reach: usize,
) -> Option<Window<'_>> {
    let keep = KEEP.as_flattened().get(WINDOW + behind - lane.min(WINDOW)..)?.first_chunk()?;
    Some(Window { bytes: heads.first_chunk()?, shift, keep, wide: reach >= WINDOW })
}

impl Buckets {
    #[inline(always)]
    pub(super) fn node(&self, bucket: &Bucket) -> ShapeNode {
        self.cut.empty.with_keys(bucket.head.keys)
    }

    /// The byte at which the heads start that lie on the same side of a mark's `place` as bucket `index`.
    #[inline(always)]
    pub(super) fn first_head_byte(&self, place: u64, index: u64) -> u64 {
        let behind = Distance(index.wrapping_sub(place)).behind();
        self.heads_byte.wrapping_add(place).wrapping_sub(self.cut.reach() & behind)
    }

    /// Those heads and all after them.
    #[inline(always)]
    fn heads<'a>(&self, bits: Bits<'a>, mark: &Mark, index: u64) -> Option<&'a [u8]> {
        bits.bytes().get(usize::try_from(self.first_head_byte(mark.place, index)).ok()?..)
    }

    /// The head of the bucket at `distance`, and the sums of those between its start and the mark,
    /// unless the `heads` end too soon for whole vectors.
    #[inline(always)]
    fn sums<const ESCAPES: bool>(
        &self,
        codebook: Codebook,
        heads: &[u8],
        distance: Distance,
    ) -> Option<(u8, Sums)> {
        let (reach, shift) = (self.cut.reach() as usize, u32::from(self.heads_shift % 8));
        let (lane, behind) =
            (distance.0 as usize & (reach - 1), distance.behind() as usize & WINDOW);
        let mut sums = sum::<ESCAPES>(codebook, window(heads, shift, lane, behind, reach)?);
        if reach > WINDOW {
            let second =
                window(heads.get(WINDOW..)?, shift, lane.saturating_sub(WINDOW), behind, reach)?;
            let Sums { keys, extras, escapes } = sum::<ESCAPES>(codebook, second);
            sums = Sums {
                keys: sums.keys + keys,
                extras: sums.extras + extras,
                escapes: sums.escapes + escapes,
            };
        }
        Some(((u16::from_le_bytes(*heads.get(lane..)?.first_chunk()?) >> shift) as u8, sums))
    }

    /// The bits of the buckets that `sums` counts, if none is an escape.
    #[inline(always)]
    fn bits_of(&self, codebook: Codebook, sums: Sums) -> u64 {
        let raised = u64::from(codebook.lanes().extras[0]).wrapping_mul(self.cut.reach());
        (sums.keys * key_bits(self.cut.empty)).wrapping_add(sums.extras.wrapping_sub(raised))
    }

    /// The mark of bucket `index`, by the usual way.
    #[inline(always)]
    pub(super) fn try_mark<const RANKED: bool>(&self, bits: Bits<'_>, index: u64) -> Option<Mark> {
        self.mark_by::<RANKED>(
            self.cut.mark_of(index),
            #[inline(always)]
            |at| bits.try_window(at),
        )
    }

    /// Bucket `index` of `mark`, by the usual way.
    #[inline(always)]
    pub(super) fn try_bucket(&self, bits: Bits<'_>, mark: &Mark, index: u64) -> Option<Bucket> {
        let (codebook, distance) =
            (self.usual_codebook(mark)?, Distance(index.wrapping_sub(mark.place)));
        let (head, sums) =
            self.sums::<false>(codebook, self.heads(bits, mark, index)?, distance)?;
        Some(Bucket {
            keys_before: mark.keys_before.wrapping_add(distance.signed(sums.keys)),
            start: self.start_near(mark, mark.place)
                + distance.signed(self.bits_of(codebook, sums)),
            head: codebook.head(head),
        })
    }

    /// Any bucket.
    #[inline(never)]
    pub(super) fn bucket(&self, bits: Bits<'_>, index: u64) -> Bucket {
        accelerated(
            #[inline(always)]
            || {
                let mark = self.mark(bits, self.cut.mark_of(index));
                let (codebook, distance) =
                    (self.codebook(&mark), Distance(index.wrapping_sub(mark.place)));
                let mut padded;
                let heads = match self.heads(bits, &mark, index) {
                    Some(heads) if heads.len() > WINDOW.max(self.cut.reach() as usize) => heads,
                    rest => {
                        padded = [0; Reach::MAX_BUCKETS + 1];
                        let rest = rest.unwrap_or_default();
                        padded[..rest.len()].copy_from_slice(rest);
                        &padded
                    }
                };
                let (head, sums) = self.sums::<true>(codebook, heads, distance).unwrap_or_default();

                // The list of the escapes' counts lies at the mark. Those ahead of the mark come
                // from its front, and those behind from its back.
                let (list, behind) = (self.start_near(&mark, mark.place), distance.behind() != 0);
                let has_escapes = self.sample(&mark).has_escapes;
                let listed = bits.read(list, COUNT_BITS) * u64::from(has_escapes);
                let escape = |nearer: u64| {
                    let slot =
                        if behind { listed.wrapping_sub(nearer) } else { nearer.wrapping_add(1) };
                    let keys = bits.read(list + slot.wrapping_mul(COUNT_BITS.into()), COUNT_BITS);
                    self.cut.empty.with_keys(keys as u8)
                };
                let counted = self.cut.empty.with_keys(codebook.head(ESCAPE).keys);
                let mut keys = sums.keys.wrapping_sub(sums.escapes * u64::from(counted.keys()));
                let mut length = self
                    .bits_of(codebook, sums)
                    .wrapping_sub(sums.escapes.wrapping_mul(codebook.bits(counted)));
                for node in (0..sums.escapes).map(escape) {
                    keys = keys.wrapping_add(node.keys().into());
                    length = length.wrapping_add(node.length().whole_bits());
                }
                length = length.wrapping_add(
                    (listed + 1) * u64::from(COUNT_BITS) * u64::from(has_escapes & !behind),
                );
                let head = if head == ESCAPE {
                    let node = escape(sums.escapes.wrapping_sub(behind.into()));
                    Head {
                        high_spill: 0,
                        low_bits: node.length().spill_bits() as u8,
                        keys: node.keys(),
                    }
                } else {
                    codebook.head(head)
                };
                let keys_before = mark.keys_before.wrapping_add(distance.signed(keys));
                Bucket { keys_before, start: list + distance.signed(length), head }
            },
        )
    }

    /// The bucket of `x`, by the usual way. Its bits are asked for, and `guess` is told the likely
    /// rank of `x`, while the heads are summed. Unless `RANKED`, its `keys_before` is not meaningful.
    #[inline(always)]
    pub(super) fn try_bucket_of<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        x: u64,
        guess: impl FnOnce(u64),
    ) -> Option<Bucket> {
        let index = self.cut.bucket_of(x);
        let mark = self.try_mark::<RANKED>(bits, index)?;
        bits.prefetch_lines(self.start_near(&mark, index) + GUESS_SLACK.wrapping_neg(), 2);
        let further = index.wrapping_sub(mark.place).wrapping_mul(self.packing.ranks.slope);
        guess(mark.keys_before.wrapping_add_signed(further.cast_signed() >> SLOPE_PLACES));
        self.try_bucket(bits, &mark, index)
    }

    /// Places `x` by the usual way, and tells `guess` its likely rank. Unless `RANKED`, only `found`
    /// is meaningful.
    #[inline(always)]
    fn try_probe<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        x: u64,
        guess: impl FnOnce(u64),
    ) -> Option<Probe> {
        let bucket = self.try_bucket_of::<RANKED>(bits, x, guess)?;
        let (view, word) = bucket.open(bits.try_window(bucket.start)?);
        let probe = self.node(&bucket).try_probe(bits, view, word, x)?;
        Some(if RANKED { probe.after(bucket.keys_before) } else { Probe { rank: 0, ..probe } })
    }

    /// Places `x`. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn probe<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        self.try_probe::<RANKED>(bits, x, |_| ()).unwrap_or_else(|| self.probe_slowly(bits, x))
    }

    /// [`probe`](Self::probe) for the top of a set, which on the way may tell `guess` the likely rank.
    #[inline(always)]
    pub fn probe_at_top(&self, bits: Bits<'_>, x: u64, guess: impl FnOnce(u64)) -> Probe {
        accelerated_with(
            (self, bits, x),
            #[inline(always)]
            move |this, bits, x| match specialised!(this, known => known.try_probe::<true>(bits, x, guess))
            {
                Some(probe) => probe,
                None => this.probe_slowly(bits, x),
            },
        )
    }

    // These are not generic, so that the query code is compiled once, in this crate.

    #[inline(never)]
    pub fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        accelerated_with(
            (self, bits, x),
            #[inline(always)]
            |this, bits, x| match specialised!(this, known => known.try_probe::<false>(bits, x, |_| ()))
            {
                Some(probe) => probe.found,
                None => this.contains_slowly(bits, x),
            },
        )
    }

    #[inline(never)]
    pub fn rank(&self, bits: Bits<'_>, x: u64) -> Probe {
        self.probe_at_top(bits, x, |_| ())
    }

    #[cold]
    #[inline(never)]
    fn contains_slowly(&self, bits: Bits<'_>, x: u64) -> bool {
        self.probe_slowly(bits, x).found
    }

    #[cold]
    #[inline(never)]
    pub(super) fn probe_slowly(&self, bits: Bits<'_>, x: u64) -> Probe {
        let bucket = self.bucket(bits, self.cut.bucket_of(x));
        self.node(&bucket).probe(bits, bucket.view(bits), x).after(bucket.keys_before)
    }
}
