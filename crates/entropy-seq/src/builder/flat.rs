//! Writing a text as an array or as pages, up to its symbols.

use crate::flat::number_width;
use crate::flat::pages::{HEAD_FIELD_BITS, Kind, LITERAL, PAGE_LEN};
use crate::form::FormCode;
use alloc::vec::Vec;
use core::cmp::Reverse;
use spillover::{BitPos, BitVec, bit_width};

/// A wider code would number more than half of a page.
const MAX_CODE_BITS: u32 = 7;

fn begin(form: FormCode, text: &[u32], distinct: u64) -> BitVec {
    let mut out = form.begin(distinct);
    out.push_number(text.len() as u64);
    out
}

/// The length of [`array`].
pub(super) fn array_bits(text: &[u32], distinct: u64) -> u64 {
    let fields = text.len() as u64 * u64::from(number_width(distinct));
    begin(FormCode::Array, text, distinct).len() + fields
}

pub(super) fn array(text: &[u32], distinct: u64) -> BitVec {
    let (mut out, width) = (begin(FormCode::Array, text, distinct), number_width(distinct));
    text.iter().for_each(|&number| out.push(number.into(), width));
    out
}

pub(super) fn pages(text: &[u32], distinct: u64) -> BitVec {
    let (mut pages, mut offsets) = (BitVec::new(), Vec::from([0]));
    for numbers in text.chunks(PAGE_LEN as usize) {
        write_page(numbers, number_width(distinct), &mut pages);
        offsets.push(pages.len() / 8);
    }
    let (mut head, bytes) = (begin(FormCode::Pages, text, distinct), pages.len() / 8);
    head.push_number(bytes);
    offsets.into_iter().for_each(|offset| head.push(offset, bit_width(bytes)));
    pad(&mut head, 0);
    pages.insert(BitPos(0), &head);
    pages
}

/// Appends the zeros after which `later` more bits end a byte.
fn pad(out: &mut BitVec, later: u64) {
    out.push_zeros((out.len() + later).wrapping_neg() % 8);
}

fn write_bitmap(bits: impl Iterator<Item = bool>, out: &mut BitVec) {
    bits.for_each(|bit| out.push(bit.into(), 1));
    pad(out, 0);
}

fn write_page(numbers: &[u32], width: u32, out: &mut BitVec) {
    let runs = Vec::from_iter(numbers.chunk_by(|a, b| a == b).map(|run| run[0]));
    let (mut kind, mut entries, mut code) = (Kind::Numbers, numbers, Code::best(numbers, width));
    // A run saves at most its tags and codes, and the bitmap costs a bit for each number.
    if runs.len() == 1 {
        (kind, entries, code.palette) = (Kind::Constant, &[], runs.clone());
    } else if (numbers.len() - runs.len()) * (width as usize + 2) > numbers.len() {
        let of_runs = Code::best(&runs, width);
        if of_runs.bits + (numbers.len() as u64) < code.bits {
            (kind, entries, code) = (Kind::Runs, &runs, of_runs);
        }
    }

    out.push(kind as u64, HEAD_FIELD_BITS);
    code.widths[..LITERAL].iter().for_each(|&width| out.push(width.into(), HEAD_FIELD_BITS));
    if kind == Kind::Runs {
        write_bitmap((0..numbers.len()).map(|at| at == 0 || numbers[at] != numbers[at - 1]), out);
    }
    let coded = Vec::from_iter(entries.iter().map(|&number| code.of(number)));
    for plane in [1, 2] {
        write_bitmap(coded.iter().map(|(tag, _)| tag & plane != 0), out);
    }
    coded.into_iter().for_each(|(tag, value)| out.push(value, code.widths[tag]));
    pad(out, code.palette.len() as u64 * u64::from(width));
    code.palette.iter().rev().for_each(|&number| out.push(number.into(), width));
}

/// How a page codes its entries.
struct Code {
    /// Of the codes of each tag.
    widths: [u32; 4],
    palette: Vec<u32>,
    /// Of the tags, the codes and the palette.
    bits: u64,
}

impl Code {
    /// The shortest for `entries` of `width` bits: the most frequent get the narrowest codes.
    fn best(entries: &[u32], width: u32) -> Self {
        let mut sorted = entries.to_vec();
        sorted.sort_unstable();
        let mut counts =
            Vec::from_iter(sorted.chunk_by(|a, b| a == b).map(|run| (run.len() as u64, run[0])));
        counts.sort_by_key(|&(count, _)| Reverse(count));
        let mut before = Vec::from([0]);
        counts.iter().for_each(|(count, _)| before.push(before[before.len() - 1] + count));

        let (mut least, whole) = ((u64::MAX, [0; 4], 0), u64::from(width));
        for third in 0..width.min(MAX_CODE_BITS + 1) {
            // The last tag of the palette takes only numbers that repay their place in it.
            let repaying =
                counts.partition_point(|(count, _)| count * u64::from(width - third) > whole);
            for (first, second) in
                (0..=third).flat_map(|second| (0..=second).map(move |first| (first, second)))
            {
                let after = |start: usize, width: u32| counts.len().min(start + (1 << width));
                let two = after(after(0, first), second);
                let ends = [
                    0,
                    after(0, first),
                    two,
                    after(two, third).min(repaying.max(two)),
                    counts.len(),
                ];
                let widths = [first, second, third, width];
                let codes = |tag: usize| {
                    (before[ends[tag + 1]] - before[ends[tag]]) * u64::from(widths[tag])
                };
                let bits = (0..=LITERAL).map(codes).sum::<u64>() + ends[LITERAL] as u64 * whole;
                least = least.min((bits, widths, ends[LITERAL]));
            }
        }
        let (bits, widths, palette_len) = least;
        let palette = counts[..palette_len].iter().map(|&(_, number)| number).collect();
        Self { widths, palette, bits: bits + 2 * entries.len() as u64 }
    }

    /// The tag and the code of `number`.
    fn of(&self, number: u32) -> (usize, u64) {
        let Some(mut index) = self.palette.iter().position(|&other| other == number) else {
            return (LITERAL, number.into());
        };
        let mut tag = 0;
        while index >> self.widths[tag] > 0 {
            (index, tag) = (index - (1 << self.widths[tag]), tag + 1);
        }
        (tag, index as u64)
    }
}
