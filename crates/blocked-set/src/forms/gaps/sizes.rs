//! How long the blocks are. Longer ones need a smaller index, and are slower.

use super::write;
use crate::gap_code::Code;
use spillover::BitVec;

/// The hops of a block that may be chosen. The index costs about a bit a hop at 32.
const HOPS: [f64; 8] = [16.0, 24.0, 32.0, 40.0, 48.0, 64.0, 96.0, 128.0];
/// With these a query takes about as long as one through pieces. Only the bound is a reason for more.
const USUAL_HOPS: f64 = 40.0;
/// For fewer, the index may take at most this share of what the code saves, and of what it takes.
const INDEX_SHARE: f64 = 0.2;

/// A region's keys and their code.
pub(super) struct Sizes<'a> {
    code: &'a Code,
    keys: &'a [u64],
    first: u64,
    /// The length of a word, as a mean that gives a query's block the hops that were asked for.
    word_bits: f64,
    /// The table and the words.
    code_bits: f64,
}

impl<'a> Sizes<'a> {
    pub fn new(code: &'a Code, keys: &'a [u64], first: u64) -> Self {
        // Where words are short a block has many, so the mean is harmonic, over stretches of words.
        let (mut lengths, mut words, mut slowness) = (code.lengths(), 0.0, 0.0);
        let mut code_bits = code.table_bits() as f64;
        loop {
            let stretch = lengths.by_ref().take(USUAL_HOPS as usize);
            let (count, bits) =
                stretch.fold((0.0, 0), |(count, sum), bits| (count + 1.0, sum + bits));
            if bits == 0 {
                return Self { code, keys, first, word_bits: words / slowness, code_bits };
            }
            (words, slowness) = (words + count, slowness + count * count / f64::from(bits));
            code_bits += f64::from(bits);
        }
    }

    fn encode(&self, hops: f64) -> BitVec {
        write::encode(self.code, self.keys, self.first, write::block_length(hops * self.word_bits))
    }

    /// The form with the shortest blocks that keep it within `bound` bits and keep most of its
    /// saving over `others`.
    pub fn choose(&self, others: f64, bound: f64) -> BitVec {
        let usual = self.encode(USUAL_HOPS);
        let usual_bits = usual.len() as f64;
        let thrifty = self.code_bits + INDEX_SHARE * (others - self.code_bits).min(self.code_bits);
        let goal = thrifty.max(usual_bits).min(bound);
        let likely = |hops: f64| {
            hops == USUAL_HOPS
                || self.code_bits + (usual_bits - self.code_bits) * USUAL_HOPS / hops <= goal
        };
        let form = |hops| if hops == USUAL_HOPS { usual.clone() } else { self.encode(hops) };
        let mut forms = HOPS.into_iter().filter(|&hops| likely(hops)).map(form);
        forms.find(|form| form.len() as f64 <= goal).unwrap_or(usual)
    }
}
