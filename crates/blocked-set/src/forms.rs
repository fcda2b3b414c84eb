//! The forms of a region, and the dispatch to them.
//!
//! A region is a recursive type and the forms are its cases: some hold further regions, which they
//! query and write through the methods of [`Region`] and [`Task`] that are defined here.

pub(crate) mod cells;
pub(crate) mod complement;
pub(crate) mod grid;
pub(crate) mod pieces;
pub(crate) mod plain;
pub(crate) mod runs;

use crate::form::{Form, Step};
use crate::partition::Part;
use crate::region::{Region, UNKNOWN_FORM, WRONG_LENGTH, Wanted};
use crate::survey::Survey;
use crate::task::Task;
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, KeySpan, Side, require};
use spillover::{BitPos, BitVec, Bits, cpu::accelerated};

/// Makes the dispatch to a list of forms.
macro_rules! forms {
    ($($module:ident::$form:ident,)*) => {
        /// A region with its header read.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum AnyForm {
            $($form($module::$form),)*
        }

        impl AnyForm {
            /// Opens a region that is neither empty nor full, unless it is damaged.
            #[inline(always)]
            #[deny(unreachable_patterns, reason = "no two forms have one tag")]
            pub fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
                match region.tag(bits) {
                    $($module::$form::TAG => Form::open(region, bits).map(Self::$form),)*
                    _ => None,
                }
            }

            #[inline(always)]
            pub fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
                match self { $(Self::$form(form) => Form::step::<RANKED>(form, bits, x),)* }
            }

            #[inline(always)]
            fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
                match self { $(Self::$form(form) => Form::select(form, bits, side, index),)* }
            }

            fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
                match self { $(Self::$form(form) => Form::read(form, bits, wanted, out),)* }
            }

            fn verify(
                &self,
                bits: Bits<'_>,
                region: Region,
                encodings: &mut Encodings,
            ) -> Result<(), FormatError> {
                match self {
                    $(Self::$form(form) => {
                        encodings.insert($module::$form::NAME);
                        Form::verify(form, bits, region, encodings)
                    })*
                }
            }
        }

        /// A form's bid for a region.
        enum Bid {
            $($form(<$module::$form as Form>::Plan),)*
        }

        impl Bid {
            /// Asks each form in turn. The last bid wins.
            fn best(task: Task<'_>) -> Option<Self> {
                let (mut survey, mut best) = (Survey::new(task), None);
                $(if let Some(plan) = $module::$form::bid(&mut survey) {
                    (best, survey.has_bid) = (Some(Self::$form(plan)), true);
                })*
                best
            }

            fn write(self, task: Task<'_>, out: &mut BitVec) -> Result<(), BuildError> {
                match self {
                    $(Self::$form(plan) => {
                        $module::$form::TAG.write(out);
                        $module::$form::write(task, plan, out)
                    })*
                }
            }
        }
    };
}

// In the order of their bids: first those that take any keys, and last those that follow a pattern.
forms! {
    grid::Grid,
    cells::Cells,
    complement::Complement,
    plain::Plain,
    runs::Runs,
    pieces::Pieces,
}

impl Task<'_> {
    /// Appends the region behind its length, for [`Region::with_length`].
    pub fn encode_with_length(self, out: &mut BitVec) -> Result<(), BuildError> {
        let width = Region::length_width(self.span);
        let at = out.push_zeros(width.into());
        let start = out.len();
        self.encode(out)?;
        out.fill(at, out.len() - start, width);
        Ok(())
    }

    /// Appends the region.
    pub fn encode(self, out: &mut BitVec) -> Result<(), BuildError> {
        if self.span.is_trivial() {
            return Ok(());
        }
        Bid::best(self)
            .ok_or_else(|| BuildError::internal("no form takes a region"))?
            .write(self, out)
    }
}

impl Region {
    /// The opened form, unless the region is empty, full or damaged.
    #[inline(always)]
    pub fn form(self, bits: Bits<'_>) -> Option<AnyForm> {
        if self.span.is_trivial() { None } else { AnyForm::open(self, bits) }
    }
}

impl Part for Region {
    fn extent(self) -> (KeySpan, BitPos, BitPos) {
        (self.span, self.start, self.end)
    }

    fn select(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        if self.count_from(side, index) == 0 {
            return index.wrapping_add(self.span.keys);
        }
        accelerated(
            #[inline(always)]
            || match self.form(bits) {
                Some(form) => form.select(bits, side, index),
                None => index,
            },
        )
    }

    fn read(self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { side, index, count, first } = wanted;
        let consecutive = |from: u64, count| {
            (0..count).map(move |offset| first.wrapping_add(from).wrapping_add(offset))
        };
        let inside = count.min(self.count_from(side, index));
        if inside == 0 {
            out.extend(consecutive(index.wrapping_add(self.span.keys), count));
        } else if self.span.is_trivial() {
            out.extend(consecutive(index, inside));
        } else if let Some(form) = self.form(bits) {
            form.read(bits, Wanted { count: inside, ..wanted }, out);
        }
    }

    fn verify(self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<(), FormatError> {
        require(self.start <= self.end && self.end <= bits.end(), WRONG_LENGTH)?;
        require(
            u128::from(self.span.keys) <= self.span.size(),
            "a region of the set has more keys than room",
        )?;
        if self.span.is_trivial() {
            return require(self.start == self.end, WRONG_LENGTH);
        }
        self.form(bits).ok_or(FormatError::new(UNKNOWN_FORM))?.verify(bits, self, encodings)
    }
}
