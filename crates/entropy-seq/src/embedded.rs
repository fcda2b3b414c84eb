//! A sequence without bytes of its own.

use crate::classes::Classes;
use crate::decode::Decoder;
use crate::flat::Flat;
use crate::form::FormCode;
use crate::tree::Tree;
use alloc::vec::Vec;
use set_core::require;
use spillover::{BitPos, Bits, cpu::accelerated};
use two_sided_hash::{FormatError, Layout};

/// An opened sequence, whose methods each take the bytes that it was opened from.
///
/// It has a constant size and borrows nothing. [`Sequence`](crate::Sequence) is this with its bytes.
/// With other bytes, or damaged ones, a query may give a symbol that was never stored, but it does
/// not panic or hang. The [module](crate::raw) has an example.
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedSequence {
    len: u64,
    pub(crate) form: Form,
}

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "opening allocates nothing")]
pub(crate) enum Form {
    Tree(Tree),
    Classes(Classes),
    Flat(Flat),
}

/// Working memory for decoding, kept from one stretch of positions to the next.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    decoder: Decoder,
    /// A stretch, class by class.
    grouped: Vec<u32>,
    /// The symbol of each number, once that is worth having.
    symbols: Vec<u32>,
}

impl EmbeddedSequence {
    /// Opens the bytes of [`Sequence::raw`](crate::Sequence::raw), in constant time.
    ///
    /// # Errors
    /// If the first fields of the bytes are impossible.
    pub fn open(raw: &[u8]) -> Result<Self, FormatError> {
        let bits = Bits::new(raw);
        let form = match FormCode::read(bits)? {
            None => Form::Tree(Tree::open(bits, BitPos(0))?),
            Some((FormCode::Classes, distinct, rest)) => {
                Form::Classes(Classes::open(bits, distinct, rest)?)
            }
            Some((form, distinct, rest)) => Form::Flat(Flat::open(bits, form, distinct, rest)?),
        };
        let len = match &form {
            Form::Tree(tree) | Form::Classes(Classes { tree, .. }) => tree.len(),
            Form::Flat(flat) => flat.len,
        };
        Ok(Self { len, form })
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) fn layout(&self) -> Layout {
        if let Form::Tree(tree) = &self.form { tree.layout() } else { Layout::Blocked }
    }

    pub(crate) fn distinct(&self) -> u64 {
        match &self.form {
            Form::Tree(tree) => tree.table.header.leaves,
            Form::Classes(Classes { symbols, .. }) | Form::Flat(Flat { symbols, .. }) => {
                symbols.len
            }
        }
    }

    /// The symbol at `index`, counted from 0.
    pub fn get(&self, raw: &[u8], index: u64) -> Option<u32> {
        let bits = Bits::new(raw);
        (index < self.len).then(|| match &self.form {
            Form::Tree(tree) => accelerated(
                #[inline(always)]
                move || tree.locate::<false>(bits, index).0,
            ),
            Form::Classes(classes) => classes.get(bits, index),
            Form::Flat(flat) => flat.get(bits, index),
        })
    }

    /// Sets `out[i]` to the symbol at `indices[i]`, as far as both slices go.
    /// This is faster than a loop over [`get`](Self::get).
    pub fn get_many(&self, raw: &[u8], indices: &[u64], out: &mut [Option<u32>]) {
        let bits = Bits::new(raw);
        match &self.form {
            Form::Tree(tree) => tree.locate_many::<false>(bits, indices, out, |arrivals| {
                let symbol = arrivals.symbol;
                arrivals.answer_with(symbol);
            }),
            Form::Classes(classes) => classes.get_many(bits, indices, out),
            Form::Flat(flat) => flat.get_many(bits, indices, out),
        }
    }

    /// Fills `out` with the symbols from position `start`, all of which exist.
    pub(crate) fn decode(&self, raw: &[u8], scratch: &mut Scratch, start: u64, out: &mut [u32]) {
        let (bits, decoder) = (Bits::new(raw), &mut scratch.decoder);
        let symbols = match &self.form {
            Form::Tree(tree) => return decoder.decode(tree, bits, tree.table.root(), start, out),
            Form::Classes(classes) => {
                classes.decode(bits, decoder, &mut scratch.grouped, start, out);
                &classes.symbols
            }
            Form::Flat(flat) => {
                flat.decode(bits, start, out);
                &flat.symbols
            }
        };
        symbols.translate(bits, &mut scratch.symbols, out);
    }

    pub(crate) fn rank(&self, raw: &[u8], symbol: u32, end: u64) -> u64 {
        match &self.form {
            Form::Tree(tree) => tree.rank(Bits::new(raw), symbol, end),
            Form::Classes(classes) => classes.rank(Bits::new(raw), symbol, end),
            Form::Flat(flat) => flat.rank(Bits::new(raw), symbol, end),
        }
    }

    pub(crate) fn select(&self, raw: &[u8], symbol: u32, earlier: u64) -> Option<u64> {
        match &self.form {
            Form::Tree(tree) => tree.select(Bits::new(raw), symbol, earlier),
            Form::Classes(classes) => classes.select(Bits::new(raw), symbol, earlier),
            Form::Flat(flat) => flat.select(Bits::new(raw), symbol, earlier),
        }
    }

    /// The distinct symbols in ascending order.
    pub fn alphabet<'a>(&self, raw: &'a [u8]) -> impl DoubleEndedIterator<Item = u32> + use<'a> {
        let bits = Bits::new(raw);
        let (listed, merged) = match &self.form {
            Form::Tree(tree) => (Some(tree.alphabet(bits)), None),
            Form::Classes(classes) => {
                (None, Some(classes.symbols.ascending(bits, classes.numbers(bits))))
            }
            Form::Flat(flat) => (None, Some(flat.symbols.ascending(bits, flat.numbers()))),
        };
        listed.into_iter().flatten().chain(merged.into_iter().flatten())
    }

    /// Checks the whole structure, in time linear in its bytes.
    ///
    /// # Errors
    /// If its parts contradict each other, or it does not end where `raw` does.
    pub fn verify(&self, raw: &[u8]) -> Result<(), FormatError> {
        let end = match &self.form {
            Form::Tree(tree) => tree.verify(Bits::new(raw)),
            Form::Classes(classes) => classes.verify(Bits::new(raw)),
            Form::Flat(flat) => flat.verify(Bits::new(raw)),
        };
        require(
            end?.0.div_ceil(8) == raw.len() as u64,
            "the sequence does not end where its bytes do",
        )
    }
}
