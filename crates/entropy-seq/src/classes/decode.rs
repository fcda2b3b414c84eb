//! The numbers of the symbols at many consecutive positions.

use super::{Classes, MAX_CLASSES};
use crate::decode::Decoder;
use alloc::vec::Vec;
use spillover::Bits;

impl Classes {
    /// Fills `out` with the numbers of the symbols from position `start`, all of which exist. Each
    /// class has one stretch of them, which is decoded into `grouped`.
    pub fn decode(
        &self,
        bits: Bits<'_>,
        decoder: &mut Decoder,
        grouped: &mut Vec<u32>,
        start: u64,
        out: &mut [u32],
    ) {
        let slot = |class: u32| class as usize % MAX_CLASSES as usize;
        decoder.decode(&self.tree, bits, self.tree.table.root(), start, out);
        let mut next = [0; MAX_CLASSES as usize];
        out.iter().for_each(|&class| next[slot(class)] += 1);

        grouped.resize(out.len(), 0);
        let mut filled = 0;
        for (class, next) in (0..).zip(&mut next).filter(|(_, count)| **count > 0) {
            let stretch = filled..filled + *next;
            (*next, filled) = (stretch.start, stretch.end);
            let (root, first) =
                (self.class(bits, class).root(), self.tree.rank(bits, class, start));
            decoder.decode(&self.matrices, bits, root, first, &mut grouped[stretch]);
        }
        for class in out {
            let next = &mut next[slot(*class)];
            *class = grouped[*next];
            *next += 1;
        }
    }
}
