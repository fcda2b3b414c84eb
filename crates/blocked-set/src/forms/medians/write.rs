//! Writing the tree of medians, with as many lengths as a budget allows.

use super::word::{Places, REACH_BITS, Votes, Way};
use crate::interpolative::Stretch;
use alloc::vec::Vec;
use spillover::{BitVec, bit_width};

/// With less, reading the lengths takes longer than the words that they pass.
const MIN_REACH: f64 = 128.0;
/// Nor is more worth its time than the words of so many keys, of which a query passes a quarter.
const MAX_REACH_KEYS: f64 = 512.0;
/// The lengths take some 16 bits for each reach of words. The first try hopes for less.
const HOPED_LENGTH_BITS: f64 = 11.0;
const GROWTH: f64 = 1.125;

/// All that follows the tag, with about the least reach that keeps it within `limit` bits.
pub(super) fn encode(whole: Stretch<'_>, limit: f64) -> Option<BitVec> {
    let mut votes = Votes::default();
    whole.for_each(&mut |stretch| votes.add(stretch.keys(), stretch.slack, stretch.left_slack()));
    let places = votes.best();
    let mut tree = Tree { places, words: Vec::new() };
    let bare = tree.measure(Some(whole)) as f64;

    let most = (MAX_REACH_KEYS * bare / whole.keys() as f64).min(f64::from((1 << REACH_BITS) - 1));
    let hoped = (HOPED_LENGTH_BITS * bare / (limit - bare).max(1.0)).max(MIN_REACH);
    let reaches = core::iter::successors(Some(hoped.min(most)), |&reach| {
        (reach < most).then(|| most.min(reach * GROWTH))
    });
    let with_reach = |reach: f64| {
        let mut out = BitVec::new();
        out.push(reach as u64, REACH_BITS);
        out.push(places.0.into(), Places::BITS);
        tree.write(Some(whole), &mut 0, reach as u64, &mut out);
        out
    };
    reaches.map(with_reach).find(|form| form.len() as f64 <= limit)
}

/// What is known of the words before the reach is.
struct Tree {
    places: Places,
    /// For each stretch in the code's order, how many words it has and how long they are together.
    words: Vec<(u32, u32)>,
}

impl Tree {
    /// Notes the words of `stretch`, and returns their length.
    fn measure(&mut self, stretch: Option<Stretch<'_>>) -> u32 {
        let Some(stretch) = stretch else { return 0 };
        let index = self.words.len();
        self.words.push((0, 0));
        let [left, right] = stretch.halves();
        let bits = self.word(stretch, Way::Up).1 + self.measure(left) + self.measure(right);
        self.words[index] = ((self.words.len() - index) as u32, bits);
        bits
    }

    fn word(&self, stretch: Stretch<'_>, way: Way) -> (u64, u32) {
        self.places.words(stretch.keys(), stretch.slack).word(way, stretch.left_slack())
    }

    /// Appends a stretch whose two ends the reader knows, and moves `index` past its words.
    fn write(&self, stretch: Option<Stretch<'_>>, index: &mut usize, reach: u64, out: &mut BitVec) {
        let Some(stretch) = stretch else { return };
        let ((word, length), (count, bits)) = (self.word(stretch, Way::Up), self.words[*index]);
        out.push(word, length);
        let (start, [left, right]) = (out.end(), stretch.halves());
        if u64::from(bits - length) <= reach {
            *index += count as usize;
            let mut down = Vec::new();
            right.inspect(|right| right.for_each(&mut |it| down.push(self.word(it, Way::Down))));
            let mut push = |(word, length)| out.push(word, length);
            left.inspect(|left| left.for_each(&mut |it| push(self.word(it, Way::Up))));
            return down.into_iter().rev().for_each(push);
        }
        *index += 1;
        let [left, both] = [left, right].map(|half| {
            self.write(half, index, reach, out);
            out.len() - start.0
        });
        // The width is that of the halves and the length itself together.
        let mut length = BitVec::new();
        length.push(left, bit_width(both + u64::from(bit_width(both))));
        out.insert(start, &length);
    }
}
