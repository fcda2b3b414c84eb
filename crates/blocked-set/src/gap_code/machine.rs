//! The decoder's states, and the ways from one to the next.
//!
//! A state is a *level*, which follows the bit width of the latest gaps, and, if all gaps of 1 make
//! runs, whether the last hop was such a run.

use super::alphabet::{Symbol, Text};
use super::slot::Slot;
use crate::sample;
use alloc::{vec, vec::Vec};
use binom_approx::lg;
use spillover::bit_width;

/// The numbers of levels that are tried.
const LEVELS: [usize; 7] = [1, 2, 3, 4, 6, 8, 16];
/// A level moves by 1/1, 1/2 or 1/3 of the way to each gap.
const INERTIAS: [u32; 3] = [1, 2, 3];
/// Levels count bit widths in these parts.
const UNIT: u32 = 12;
/// A state needs some hops to pay for its table.
const HOPS_PER_STATE: usize = 256;
/// Machines are rated on so many windows of so many hops.
const WINDOWS: u64 = 32;
const WINDOW_HOPS: u64 = 256;

/// What a machine sees of a hop: the bit width of its gaps, or [`AFTER_RUN`].
type Cue = u8;
const AFTER_RUN: Cue = u64::BITS as Cue + 1;

fn cue(text: &Text, symbol: Symbol) -> Cue {
    let stride = text.parser.strides[usize::from(symbol.kind.stride)];
    match symbol.kind.is_run {
        true if stride == 1 && text.parser.short_runs => AFTER_RUN,
        true => bit_width(stride - 1) as Cue,
        false => (bit_width(stride - 1) + symbol.octave()).min(u64::BITS) as Cue,
    }
}

/// For each state and cue, the next state. The first state is 0.
#[derive(PartialEq)]
pub(super) struct Machine(Vec<[u8; AFTER_RUN as usize + 1]>);

/// A machine, with about the bits that it would take and its best size of table.
pub(super) struct Rating {
    pub machine: Machine,
    pub bits: f64,
    pub log_slots: u32,
}

impl Machine {
    pub fn states(&self) -> usize {
        self.0.len()
    }

    /// For each symbol of the alphabet, the state that it leads to from `state`.
    pub fn moves(&self, text: &Text, state: usize) -> impl Iterator<Item = u8> {
        text.alphabet.iter().map(move |&symbol| self.0[state][usize::from(cue(text, symbol))])
    }

    fn new(levels: &[u32], inertia: u32, short_runs: bool) -> Self {
        let per_level = 1 + u8::from(short_runs);
        let row = |level: u8| {
            core::array::from_fn(|cue| {
                if cue == usize::from(AFTER_RUN) {
                    return level * per_level + per_level - 1;
                }
                let aim = follow(levels[usize::from(level)], cue as Cue, inertia);
                let passed = levels.windows(2).take_while(|pair| pair[0] + pair[1] < 2 * aim);
                passed.count() as u8 * per_level
            })
        };
        let rows = (0..levels.len() as u8).map(row);
        Self(rows.flat_map(|row| core::iter::repeat_n(row, per_level.into())).collect())
    }

    /// Each machine that is worth a try on `text`.
    pub fn rate_all(text: &Text) -> Vec<Rating> {
        let (sample, short_runs) = (Sample::new(text), text.parser.short_runs);
        let most = (1 + text.symbols.len() / HOPS_PER_STATE).min(Slot::MAX_STATES);
        let mut ratings: Vec<Rating> = Vec::new();
        for inertia in INERTIAS {
            let trail = sample.trail(inertia);
            for count in LEVELS.into_iter().filter(|&n| n == 1 || n << u8::from(short_runs) <= most)
            {
                let machine = Self::new(&levels(&trail, count), inertia, short_runs);
                if ratings.iter().all(|rating| rating.machine != machine) {
                    ratings.push(sample.rate(machine));
                }
            }
        }
        ratings
    }
}

/// Where `level` moves on a `cue`.
fn follow(level: u32, cue: Cue, inertia: u32) -> u32 {
    (level * (inertia - 1) + u32::from(cue) * UNIT) / inertia
}

/// At most `count` levels, each in the middle of an equal share of a trail.
fn levels(trail: &[usize], count: usize) -> Vec<u32> {
    let total = trail[trail.len() - 1];
    let middle = |share: usize| total * (2 * share + 1) / (2 * count);
    let level = |share| trail.partition_point(|&up_to| up_to <= middle(share)) as u32;
    let mut levels: Vec<u32> = (0..count).map(level).collect();
    levels.dedup();
    levels
}

/// Some of a text's hops, each told only by its kind and octave.
struct Sample {
    /// The cue and the raw bits of each such class.
    classes: Vec<(Cue, u32)>,
    hops: Vec<u16>,
    /// The hops of the text for each of these.
    scale: f64,
}

impl Sample {
    fn new(text: &Text) -> Self {
        let (mut classes, mut class_of) = (Vec::new(), Vec::new());
        for alike in text.alphabet.chunk_by(|a, b| (a.kind, a.octave()) == (b.kind, b.octave())) {
            class_of.resize(class_of.len() + alike.len(), classes.len() as u16);
            classes
                .push((cue(text, alike[0]), bit_width(alike[0].low ^ alike[alike.len() - 1].high)));
        }
        let windows = sample::windows(text.symbols.len() as u64, WINDOWS, WINDOW_HOPS);
        let hops: Vec<u16> = windows
            .flatten()
            .map(|hop| class_of[usize::from(text.symbols[hop as usize])])
            .collect();
        Self { classes, scale: text.symbols.len() as f64 / hops.len() as f64, hops }
    }

    /// For each level, how often one that moves freely is at or below it.
    fn trail(&self, inertia: u32) -> Vec<usize> {
        let (mut trail, mut level) = (vec![0; (u64::BITS * UNIT) as usize + 1], 0);
        let cues = self.hops.iter().map(|&hop| self.classes[usize::from(hop)].0);
        for cue in cues.filter(|&cue| cue != AFTER_RUN) {
            level = follow(level, cue, inertia);
            trail[level as usize] += 1;
        }
        (1..trail.len()).for_each(|level| trail[level] += trail[level - 1]);
        trail
    }

    fn rate(&self, machine: Machine) -> Rating {
        let (mut counts, mut state) = (vec![0u32; machine.states() * self.classes.len()], 0);
        for hop in self.hops.iter().map(|&hop| usize::from(hop)) {
            counts[state * self.classes.len() + hop] += 1;
            state = machine.0[state][usize::from(self.classes[hop].0)].into();
        }
        // The bits of all words, for each size of table from four slots on.
        let mut sizes: Vec<(u32, f64)> = (2..=Slot::MAX_CODE_BITS).map(|log| (log, 0.0)).collect();
        for counts in counts.chunks(self.classes.len()) {
            let hops = f64::from(counts.iter().sum::<u32>());
            for (&count, &(_, raw_bits)) in counts.iter().zip(&self.classes).filter(|it| *it.0 > 0)
            {
                let (count, ideal) = (f64::from(count), lg(hops / f64::from(count)).max(1.0));
                for (log_slots, bits) in &mut sizes {
                    // A rare class takes a whole slot from the others, or merges with its neighbour.
                    let taken = (hops / f64::from(1 << *log_slots) - count).clamp(0.0, 2.0 * count);
                    *bits += count * (ideal + f64::from(raw_bits)) + taken / 2.0;
                }
            }
        }
        let table = |log_slots: u32| ((machine.states() as u64 * Slot::BITS) << log_slots) as f64;
        let totals = sizes.into_iter().map(|(log, bits)| (log, bits * self.scale + table(log)));
        let (log_slots, bits) = totals.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Rating { machine, bits, log_slots }
    }
}
