//! The samples and the length of a region of buckets, from the buckets' counts alone.

use super::codebook::{self, COUNT_BITS, COUNTS, Codebook};
use super::cut::Cut;
use super::header::{Packing, RATE_BITS, RATE_PLACES, SLOPE_PLACES, Sample};
use crate::line::Line;
use crate::region::Tag;
use alloc::vec::Vec;
use spillover::{BitVec, bit_width, cpu::accelerated};

/// An escape slows the queries at its mark. In choosing a codebook, that counts as so many bits.
const ESCAPE_PENALTY: u32 = 8;
/// The bits that a codebook for each mark must save, to pay for its place in the sample, and to be
/// worth its time.
const USEFUL_SAVING: u64 = 4;
const CLEAR_SAVING: u64 = 16;

/// All that is decided before a region of buckets is written.
pub(crate) struct BucketPlan {
    pub(super) cut: Cut,
    pub(super) packing: Packing,
    pub(super) samples: Vec<Sample>,
    /// For each mark, the keys up to the end of its last bucket.
    pub(super) keys_through: Vec<u64>,
    /// The length of the region.
    pub(super) bits: u64,
}

/// For each count up to 255, the bits of its bucket under one codebook, with its entry in a list.
type Lengths = [u16; 256];

fn lengths(cut: &Cut, codebook: Codebook) -> Lengths {
    core::array::from_fn(|keys| {
        let node = cut.empty.with_keys(keys as u8);
        let has_head = node.keys() <= codebook.most_keys();
        (if has_head { codebook.bits(node) } else { node.length().whole_bits() }) as u16
    })
}

/// Codebooks, counted within their family.
struct Choices {
    /// The best one for each mark alone.
    own: Vec<u8>,
    /// The best that all could share.
    shared: u8,
    /// The bits by which that is worse.
    saving: u64,
}

fn choose_codebooks(cut: &Cut, counts: &[u8]) -> Choices {
    let mut own_total = 0;
    let cost_of = |codebook: Codebook, keys: usize| {
        let node = cut.empty.with_keys(keys as u8);
        match node.keys() <= codebook.most_keys() {
            true => codebook.bits(node) as u32,
            false => node.length().whole_bits() as u32 + COUNT_BITS + ESCAPE_PENALTY,
        }
    };
    let costs = codebook::family(cut.empty).map(Codebook::get).map(|codebook| {
        core::array::from_fn::<_, COUNTS, _>(|keys| cost_of(codebook, keys) as i16)
    });
    let costs = Vec::from_iter(costs);
    let (mut own, mut totals) =
        (Vec::with_capacity(cut.marks() as usize), alloc::vec![0u64; costs.len()]);
    accelerated(
        #[inline(always)]
        || {
            for buckets in (0..cut.marks()).map(|mark| cut.buckets_of(mark)) {
                // Larger counts escape under every codebook.
                let mut often = [0i16; COUNTS];
                for &count in &counts[buckets.start as usize..buckets.end as usize] {
                    often[usize::from(count).min(COUNTS - 1)] += 1;
                }
                let mut best = (i32::MAX, 0);
                for ((number, costs), total) in (0..).zip(&costs).zip(&mut totals) {
                    let cost = costs
                        .iter()
                        .zip(&often)
                        .map(|(&cost, &often)| i32::from(cost) * i32::from(often))
                        .sum();
                    (best, *total) = (best.min((cost, number)), *total + cost as u64);
                }
                own.push(best.1);
                own_total += best.0 as u64;
            }
        },
    );
    let (total, shared) = totals.into_iter().zip(0..).min().unwrap_or_default();
    Choices { own, shared, saving: total - own_total }
}

impl BucketPlan {
    /// A plan of at most `allowed` bits. One codebook is a little faster than one for each mark, so
    /// those must be needed, or save clearly.
    pub(super) fn within(allowed: u64, cut: Cut, counts: &[u8]) -> Option<Self> {
        let Choices { own, shared, saving } = choose_codebooks(&cut, counts);
        let fits = |plan: &Self| plan.bits <= allowed;
        let with_shared = || Self::with_codebooks(cut, counts, |_| shared).filter(fits);
        let with_own = || Self::with_codebooks(cut, counts, |mark| own[mark as usize]).filter(fits);
        match saving / cut.marks() {
            ..USEFUL_SAVING => with_shared(),
            USEFUL_SAVING..CLEAR_SAVING => with_shared().or_else(with_own),
            CLEAR_SAVING.. => with_own().or_else(with_shared),
        }
    }

    fn with_codebooks(cut: Cut, counts: &[u8], codebook_of: impl Fn(u64) -> u8) -> Option<Self> {
        let numbers = || (0..cut.marks()).map(&codebook_of);
        let (first_codebook, last_codebook) = (numbers().min()?, numbers().max()?);
        let mut tables: Vec<Option<Lengths>> =
            alloc::vec![None; usize::from(last_codebook - first_codebook) + 1];
        let (mut samples, mut keys_through) = (Vec::new(), Vec::new());
        let (mut keys, mut bits) = (0, 0);
        for (mark, number) in (0..).zip(numbers()) {
            let codebook = Codebook::get(codebook::family(cut.empty).start + usize::from(number));
            let choice = number - first_codebook;
            let lengths =
                tables[usize::from(choice)].get_or_insert_with(|| lengths(&cut, codebook));
            let (buckets, place) = (cut.buckets_of(mark), cut.place_of(mark) as usize);
            let (behind, ahead) =
                (&counts[buckets.start as usize..place], &counts[place..buckets.end as usize]);
            let keys_in = |counts: &[u8]| {
                u64::from(counts.iter().map(|&count| u32::from(count)).sum::<u32>())
            };
            let bits_in = |counts: &[u8]| {
                counts.iter().map(|&count| u64::from(lengths[usize::from(count)])).sum::<u64>()
            };
            let most = codebook.most_keys();
            let escapes =
                u8::try_from(behind.iter().chain(ahead).filter(|&&count| count > most).count())
                    .ok()?;

            (keys, bits) = (keys + keys_in(behind), bits + bits_in(behind));
            samples.push(Sample {
                has_escapes: escapes > 0,
                choice,
                offset: bits,
                keys_before: keys,
            });
            let list =
                if escapes > 0 { (u64::from(escapes) + 1) * u64::from(COUNT_BITS) } else { 0 };
            (keys, bits) = (keys + keys_in(ahead), bits + list + bits_in(ahead));
            keys_through.push(keys);
        }

        let choice_width = bit_width((last_codebook - first_codebook).into());
        let packing = fit(&cut, &samples, (keys, bits), first_codebook.into(), choice_width);
        let mut header = BitVec::new();
        packing.write_header(&cut, false, &mut header);
        // Up to 7 bits align the heads.
        bits += u64::from(Tag::BITS + 7)
            + header.len()
            + 8 * cut.buckets
            + cut.marks() * u64::from(packing.width());
        packing.is_readable().then_some(Self { cut, packing, samples, keys_through, bits })
    }
}

/// The packing of `samples`, in a region of so many keys and bits of buckets.
fn fit(
    cut: &Cut,
    samples: &[Sample],
    (keys, bits): (u64, u64),
    first_codebook: u32,
    choice_width: u32,
) -> Packing {
    let slope = |total: u64| ((u128::from(total) << SLOPE_PLACES) / u128::from(cut.buckets)) as u64;
    let placed = || (0..).map(|mark| cut.place_of(mark)).zip(samples);
    let offsets = Line::fit(
        placed().map(|(place, sample)| (place, sample.offset)),
        slope(bits),
        SLOPE_PLACES,
    );

    // The keys for each bit that the offsets are ahead, by least squares.
    let ahead = |value: u64, place: u64, slope: u64| {
        value.wrapping_sub(place.wrapping_mul(slope) >> SLOPE_PLACES).cast_signed() as f64
    };
    let (mut products, mut squares) = (0.0, 1.0);
    for (place, sample) in placed() {
        let bits_ahead = ahead(sample.offset, place, slope(bits));
        products += bits_ahead * ahead(sample.keys_before, place, slope(keys));
        squares += bits_ahead * bits_ahead;
    }
    let keys_per_bit =
        ((products / squares * f64::from(1 << RATE_PLACES)) as u64).min((1 << RATE_BITS) - 1);

    let packing = Packing { first_codebook, choice_width, keys_per_bit, offsets, ranks: offsets };
    let rest = placed().map(|(place, sample)| {
        let entry = sample.offset.wrapping_sub(offsets.at(place, SLOPE_PLACES));
        (place, sample.keys_before.wrapping_sub(packing.keys_ahead(entry)))
    });
    Packing { ranks: Line::fit(rest, slope(keys), SLOPE_PLACES), ..packing }
}
