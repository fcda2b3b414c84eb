//! Checking that the bits are just those that the keys in them encode to.

use super::pairs::{Pairs, Separate};
use crate::bad_pairs::list::BadPairs;
use crate::bad_pairs::separate::{SeparateBlock, is_overfull};
use crate::good_pairs::aux_tree::Root;
use crate::good_pairs::mains::Mains;
use alloc::vec::Vec;
use pagh_dict::PaghDict;
use set_core::{Encodings, FormatError, SetBody, require};
use spillover::{BitPos, BitVec, Bits};
use trie_rank::{Node, Side, Tree};

impl Pairs {
    pub fn verify(&self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<(), FormatError> {
        if let Separate::Listed(bad) = self.separate {
            require(bad.list_is_sound(bits, self.geometry()), "the list of bad pairs is damaged")?;
            require(self.separate_is_sound(bits, &bad, encodings), "a bad pair is damaged")?;
        }
        if self.mains.count() > 0 {
            encodings.insert("block pairs");
        }
        require(self.good_is_sound(bits) == Some(true), "a block pair is damaged")
    }

    fn separate_is_sound(&self, bits: Bits<'_>, bad: &BadPairs, encodings: &mut Encodings) -> bool {
        let indices = bad.list.iter(bits).chain([self.geometry().pairs]);
        (0..).zip(indices).all(|(number, index)| {
            let (start, end) = (bad.before(bits, number).1, bad.before(bits, number + 1).1);
            let Some(len) = end.0.checked_sub(start.0).filter(|_| end <= self.mains.start) else {
                return false;
            };
            match self.separate_block(bits, index, number) {
                Some(SeparateBlock::Tree(node, view)) => {
                    encodings.insert("bad pair tree");
                    node.length().whole_bits() == len && Tree::new(node, bits, view).is_canonical()
                }
                // Every key takes a bit or more, so the file's size bounds the memory.
                Some(SeparateBlock::Hashed(dict, _)) if dict.len() <= len => {
                    encodings.insert("bad pair hashed");
                    let keys: Vec<u64> =
                        dict.iter_from(bits, 0).take(dict.len() as usize).collect();
                    let (last, mut again) =
                        (self.geometry().block_size(self.span, index) - 1, BitVec::new());
                    keys.len() as u64 == dict.len()
                        && PaghDict::encode(&keys, last, &mut again).is_ok()
                        && again.len() == len
                        && again.occurs_at(bits, start)
                }
                Some(SeparateBlock::Region(region, _)) => {
                    encodings.insert("bad pair blocked");
                    region.verify(bits, encodings) == Ok(end)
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
            let decoded = block.decode(start..block.size, usize::MAX);
            keys.extend(
                decoded.marks.iter().filter(|mark| mark.side == Side::Keys).map(|mark| mark.at),
            );
            start = decoded.range.end;
        }
        let valid =
            keys.is_sorted_by(|a, b| a < b) && keys.last().is_none_or(|&key| key < block.size);
        if valid { keys } else { Vec::new() }
    }

    /// Encodes everything from the main structures on again.
    fn good_is_sound(&self, bits: Bits<'_>) -> Option<bool> {
        let (geometry, mut again) = (self.geometry(), BitVec::new());
        let good: Vec<u64> =
            (0..geometry.pairs).filter(|&index| !self.relocate(bits, index).is_separate).collect();
        let keys_of = |index| self.keys_of(bits, index);
        let auxiliaries = Mains::encode(geometry, self.mask, &good, keys_of, &mut again).ok()?;
        let top_is_sound = match self.separate {
            Separate::OnlyLast(last, _) if is_overfull(geometry, last.keys()) => false,
            Separate::OnlyLast(..) => {
                let root = Root::new(self.aux_tree, self.span)?;
                let spill = root.encode(&auxiliaries, &keys_of(geometry.pairs), &mut again).ok()?;
                let case_at = BitPos(self.mains.start.0 - u64::from(root.case_bits()));
                bits.read(case_at, root.case_bits()) == spill.0
            }
            Separate::Listed(_) => self.aux_tree.write(&auxiliaries, &mut again).is_ok(),
        };
        let is_whole = self.mains.start + again.len() == self.end;
        Some(top_is_sound && is_whole && again.occurs_at(bits, self.mains.start))
    }
}
