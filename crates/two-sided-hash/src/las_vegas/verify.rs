//! Checking that the bits are just those that the keys in them encode to.

use super::aux_tree::Root;
use super::bad_pairs::BadPairs;
use super::loose::{LooseBlock, is_overfull};
use super::mains::Mains;
use super::pairs::{Loose, Pairs};
use crate::FormatError;
use crate::body::Census;
use crate::error::require;
use crate::exact::is_sound;
use alloc::vec::Vec;
use pagh_dict::PaghDict;
use spillover::{BitPos, BitVec, Bits};
use trie_rank::{Node, Side};

impl Pairs {
    pub fn verify(&self, bits: Bits<'_>, census: &mut Census) -> Result<(), FormatError> {
        if let Loose::Listed(bad) = self.loose {
            require(bad.list_is_sound(bits, self.geometry()), "the list of bad pairs is damaged")?;
            require(self.loose_is_sound(bits, &bad, census), "a bad pair is damaged")?;
        }
        if self.mains.count() > 0 {
            census.insert("block pairs");
        }
        require(self.good_is_sound(bits) == Some(true), "a block pair is damaged")
    }

    fn loose_is_sound(&self, bits: Bits<'_>, bad: &BadPairs, census: &mut Census) -> bool {
        let indices = bad.list.iter(bits).chain([self.geometry().pairs]);
        (0..).zip(indices).all(|(number, index)| {
            let (start, end) = (bad.before(bits, number).1, bad.before(bits, number + 1).1);
            let Some(len) = end.0.checked_sub(start.0).filter(|_| end <= self.mains.start) else {
                return false;
            };
            match self.loose_block(bits, index, number) {
                Some(LooseBlock::Tree(node, view)) => {
                    census.insert("bad pair tree");
                    node.length().whole_bits() == len && is_sound(node, bits, view)
                }
                // Every key takes a bit or more, so the file's size bounds the memory.
                Some(LooseBlock::Hashed(dict)) if dict.len() <= len => {
                    census.insert("bad pair hashed");
                    let keys: Vec<u64> =
                        dict.iter_from(bits, 0).take(dict.len() as usize).collect();
                    let (last, mut again) =
                        (self.geometry().block_size(self.span, index) - 1, BitVec::new());
                    keys.len() as u64 == dict.len()
                        && PaghDict::encode(&keys, last, &mut again).is_ok()
                        && again.len() == len
                        && again.occurs_at(bits, start)
                }
                _ => false,
            }
        })
    }

    /// The keys of a good pair or of the last block, counted from its start.
    fn keys_of(&self, bits: Bits<'_>, index: u64) -> Vec<u64> {
        let (mut keys, mut start) = (Vec::new(), 0);
        let Some(block) = self.block(bits, index) else { return keys };
        while start < block.size {
            let stretch = block.stretch(start..block.size, usize::MAX);
            keys.extend(
                stretch.marks.iter().filter(|mark| mark.side == Side::Keys).map(|mark| mark.at),
            );
            start = stretch.range.end;
        }
        let valid =
            keys.is_sorted_by(|a, b| a < b) && keys.last().is_none_or(|&key| key < block.size);
        if valid { keys } else { Vec::new() }
    }

    /// Encodes everything from the main structures on again.
    fn good_is_sound(&self, bits: Bits<'_>) -> Option<bool> {
        let (geometry, mut again) = (self.geometry(), BitVec::new());
        let good: Vec<u64> =
            (0..geometry.pairs).filter(|&index| !self.relocate(bits, index).is_loose).collect();
        let keys_of = |index| self.keys_of(bits, index);
        let auxiliaries = Mains::encode(geometry, self.mask, &good, keys_of, &mut again).ok()?;
        let top_is_sound = match self.loose {
            Loose::OnlyLast(last, _) if is_overfull(geometry, last.keys()) => false,
            Loose::OnlyLast(..) => {
                let root = Root::new(self.aux_tree, self.span)?;
                let spill = root.encode(&auxiliaries, &keys_of(geometry.pairs), &mut again).ok()?;
                let case_at = BitPos(self.mains.start.0 - u64::from(root.case_bits()));
                bits.read(case_at, root.case_bits()) == spill.0
            }
            Loose::Listed(_) => self.aux_tree.write(&auxiliaries, &mut again).is_ok(),
        };
        let is_whole = self.mains.start + again.len() == self.end;
        Some(top_is_sound && is_whole && again.occurs_at(bits, self.mains.start))
    }
}
