//! Rank, select and decoding in bulk, on the stored set. They all take the slow path.

use super::pairs::Pairs;
use crate::decoded::Run;
use crate::tally::{Numbered, Place, proportion};
use binom_approx::partition_point;
use spillover::Bits;
use trie_rank::Side;

impl Pairs {
    pub fn place(&self, bits: Bits<'_>, x: u64) -> Option<Place> {
        let (index, x) = self.split(x);
        Some(self.block(bits, index)?.place(x))
    }

    /// Key or non-key number `index`, in ascending order.
    pub fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> Option<u64> {
        let pairs = self.geometry().pairs;
        let ends_before_it = |pair: u64| {
            let before_next = self.before(bits, self.relocate(bits, pair + 1));
            before_next.is_some_and(|(tally, _)| tally.total().on(side) <= index)
        };
        let guess = self.split(proportion(index, self.whole().total().on(side), self.span.last)).0;
        let pair = partition_point(pairs, guess.min(pairs - 1), ends_before_it);
        Some(pair * self.geometry().pair_size() + self.block(bits, pair)?.select(side, index))
    }

    /// Decodes from `start`: `len` numbers or about `limit` keys, or fewer if a block ends. Calls
    /// `visit` with each number on `sides`, as its distance from `start`, and with its side and
    /// hash, until that returns false. Returns how many numbers were decoded, at least one.
    pub fn decode(
        &self,
        bits: Bits<'_>,
        (start, len): (u64, u64),
        limit: usize,
        sides: &[Side],
        mut visit: impl FnMut(u64, Numbered) -> bool,
    ) -> Option<u64> {
        let (index, first) = self.split(start);
        let block = self.block(bits, index)?;
        let (decoded, mut wanted) = (block.decode(first..first.saturating_add(len), limit), true);
        decoded.for_each_run(self.whole().offsets(), |Run { range, first: mut hash }| {
            if wanted && sides.contains(&hash.side) {
                wanted = range.into_iter().all(|x| {
                    let scrambled = block
                        .is_hashed()
                        .then(|| self.slow_hash(bits, self.locate(bits, start + (x - first))));
                    let wanted = visit(x - first, scrambled.flatten().unwrap_or(hash));
                    hash.number = hash.number.wrapping_add(1);
                    wanted
                });
            }
        });
        Some(decoded.range.end - first)
    }
}
