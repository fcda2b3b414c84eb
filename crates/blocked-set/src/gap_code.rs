//! The code in which the gap form writes its hops, and how one is fitted to a region's keys.
//!
//! The keys are parsed into hops. A hop is written as the code word of its *class*, and then the
//! raw bits that tell it from the others of that class. The decoder has a few *states*, each with
//! classes and code words of its own, and each class names the next state. So the code follows
//! what usually comes after a run, and changes of density.

mod alphabet;
mod classes;
mod hop;
mod machine;
mod slot;
mod strides;

pub(crate) use hop::{MAX_STRIDES, STRIDE_BITS};
pub(crate) use slot::Slot;
pub(crate) use strides::common_divisor;

use alloc::vec::Vec;
use alphabet::Text;
use classes::{Class, Classes};
use hop::{INDEX_BITS_PER_HOP, Parser};
use machine::Machine;
use spillover::low_mask;

/// So many machines, the best by a rough count, get their classes worked out.
const FINALISTS: usize = 3;

/// The bits that stand for one hop, and the hop.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub slot: Slot,
    pub code: u8,
    pub raw: u64,
    /// The keys that the hop passes.
    pub keys: u64,
}

/// A code for the hops between some keys.
pub(crate) struct Code {
    text: Text,
    /// Of each state.
    classes: Vec<Classes>,
    /// The exponent of the slots of each state, and so the length of the longest code word.
    pub log_slots: u32,
}

impl Code {
    /// The best code that was found for `keys`, unless none comes near to `limit` bits.
    pub fn fit(keys: &[u64], limit: f64) -> Option<Self> {
        let strides = strides::choose(keys);
        let texts = [false, true]
            .map(|short_runs| Text::new(Parser { strides: strides.clone(), short_runs }, keys));
        let index_bits = |text: &Text| INDEX_BITS_PER_HOP * text.symbols.len() as f64;

        let mut rated = Vec::new();
        for (parse, text) in texts.iter().enumerate() {
            rated.extend(Machine::rate_all(text).into_iter().map(|rating| (parse, rating)));
        }
        rated.retain(|(_, rating)| rating.bits < limit);
        let total =
            |(parse, rating): &(usize, machine::Rating)| rating.bits + index_bits(&texts[*parse]);
        rated.sort_by(|a, b| total(a).total_cmp(&total(b)));

        let mut best: Option<(f64, usize, u32, Vec<Classes>)> = None;
        for (parse, rating) in rated.into_iter().take(FINALISTS) {
            let (text, around) = (&texts[parse], rating.log_slots);
            let choices = classes::Choices::of_each_state(text, &rating.machine);
            let with_slots = |log_slots| {
                let classes = choices.iter().map(|choices| choices.best(log_slots));
                Some((log_slots, classes.collect::<Option<Vec<_>>>()?))
            };
            // Classes of different kinds cannot merge, so the table may have to be larger than rated.
            for (log_slots, classes) in
                (around - 1..=Slot::MAX_CODE_BITS).filter_map(with_slots).take(3)
            {
                let bits = classes.iter().map(|state| state.bits + (Slot::BITS << log_slots));
                let bits = bits.sum::<u64>() as f64 + index_bits(text);
                if best.as_ref().is_none_or(|(least, ..)| bits < *least) {
                    best = Some((bits, parse, log_slots, classes));
                }
            }
        }
        let (_, parse, log_slots, classes) = best?;
        Some(Self { text: texts.into_iter().nth(parse)?, classes, log_slots })
    }

    /// The number of states.
    pub fn states(&self) -> u64 {
        self.classes.len() as u64
    }

    /// Ascending from 1.
    pub fn strides(&self) -> &[u64] {
        &self.text.parser.strides
    }

    /// The length of all slots.
    pub fn table_bits(&self) -> u64 {
        (self.states() * Slot::BITS) << self.log_slots
    }

    /// The decoder's table: for each state, what each string of `log_slots` bits begins with.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.classes.iter().flat_map(|state| {
            (0..1 << self.log_slots).map(|string: u64| {
                let begins =
                    |class: &&Class| string & low_mask(class.slot.code_bits()) == class.code.into();
                state.all.iter().find(begins).map_or(Slot::unused(self.log_slots), |it| it.slot)
            })
        })
    }

    /// The class of each hop in turn.
    fn hop_classes(&self) -> impl Iterator<Item = Class> {
        self.text.symbols.iter().scan(0, |state, &symbol| {
            let class = self.classes[*state].of(symbol);
            *state = class.slot.next_state() as usize;
            Some(class)
        })
    }

    /// The length of each hop's word.
    pub fn lengths(&self) -> impl Iterator<Item = u32> {
        self.hop_classes().map(|class| class.slot.word_bits())
    }

    /// The words that lead from the first of `keys`, which the code was fitted to, to the last.
    pub fn words(&self, keys: &[u64]) -> impl Iterator<Item = Word> {
        self.text.parser.hops(keys).zip(self.hop_classes()).map(|(hop, Class { slot, code })| {
            Word { slot, code, raw: hop.value & low_mask(slot.raw_bits()), keys: hop.keys() }
        })
    }
}
