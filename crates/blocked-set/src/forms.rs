//! The forms of a region, and the dispatch to them.
//!
//! A region is a recursive type and the forms are its cases: some hold further regions, which they
//! query and write through the methods of [`Region`] and [`Task`] that are defined here.

pub(crate) mod buckets;
pub(crate) mod cells;
pub(crate) mod complement;
pub(crate) mod gaps;
pub(crate) mod grid;
pub(crate) mod medians;
pub(crate) mod pieces;
pub(crate) mod plain;
pub(crate) mod runs;

use crate::form::{Form, Step};
use crate::partition::Part;
use crate::region::{Region, UNKNOWN_FORM, WRONG_LENGTH, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, KeySpan, Probe, Side, require};
use spillover::{BitPos, BitVec, Bits, bit_width, cpu::accelerated};

/// Makes the dispatch to a list of forms.
macro_rules! forms {
    ($($module:ident::$form:ident,)*) => {
        /// Evaluates `$call` with `$opened` bound to the form of a region that is neither empty nor
        /// full. It gives nothing if the region is damaged.
        macro_rules! with_form {
            ($region:expr, $bits:expr, $opened:ident => $call:expr) => {{
                #[deny(unreachable_patterns, reason = "no two forms have one tag")]
                match $region.tag($bits) {
                    $($module::$form::TAG => match $module::$form::open($region, $bits) {
                        Some($opened) => Some($call),
                        None => None,
                    })*
                    _ => None,
                }
            }};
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

// In the order of their bids: first those that take any keys, then those that follow a pattern, then
// the fast one for keys that have none, and last the codes, which measure all those before them.
forms! {
    grid::Grid,
    cells::Cells,
    complement::Complement,
    plain::Plain,
    runs::Runs,
    pieces::Pieces,
    buckets::Buckets,
    gaps::Gaps,
    medians::Medians,
}

impl Task<'_> {
    /// Appends the region behind its length, for [`Region::with_length`].
    pub fn encode_with_length(self, out: &mut BitVec) -> Result<(), BuildError> {
        let width = Region::length_width(self.span);
        let at = out.push_zeros(width.into());
        let start = out.len();
        self.encode(out)?;
        let length = out.len() - start;
        if bit_width(length) > width {
            return Err(BuildError::internal("a region is too long for its length field"));
        }
        out.fill(at, length, width);
        Ok(())
    }

    /// Appends the region.
    pub fn encode(self, out: &mut BitVec) -> Result<(), BuildError> {
        if self.span.is_trivial() {
            return Ok(());
        }
        Bid::best(self)
            .ok_or_else(|| BuildError::internal("no form takes a region"))?
            .write(Self { tuning: gaps::choice::tuning_inside(self), ..self }, out)
    }
}

impl Region {
    /// The region as an `F`, if that is its form.
    #[inline(always)]
    pub fn open_as<F: Form>(self, bits: Bits<'_>) -> Option<F> {
        if self.tag(bits) == F::TAG && !self.span.is_trivial() { F::open(self, bits) } else { None }
    }

    /// Whether the region is empty or full, or has a form whose header is sound.
    pub fn opens(self, bits: Bits<'_>) -> bool {
        self.span.is_trivial() || with_form!(self, bits, _form => ()).is_some()
    }

    /// Notes the shared tables that the region's queries read.
    pub fn note_tables(self, bits: Bits<'_>, usage: &mut TableUse) {
        if !self.span.is_trivial() {
            with_form!(self, bits, form => form.note_tables(bits, usage));
        }
    }

    /// Places `x`, which lies in the interval, or finds its part.
    #[inline(always)]
    pub fn step<const RANKED: bool>(self, bits: Bits<'_>, x: u64) -> Step {
        if self.span.is_trivial() {
            return Step::Answer(Probe { rank: x.min(self.span.keys), found: self.span.keys > 0 });
        }
        let step = with_form!(self, bits, form => form.step::<RANKED>(bits, x));
        step.unwrap_or(Step::Answer(Probe::default()))
    }
}

fn name_of<F: Form>(_: &F) -> &'static str {
    F::NAME
}

impl Part for Region {
    fn extent(self) -> (KeySpan, BitPos, BitPos) {
        (self.span, self.start, self.end)
    }

    fn select(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        if self.count_from(side, index) == 0 {
            return index.wrapping_add(self.span.keys);
        }
        if self.span.is_trivial() {
            return index;
        }
        accelerated(
            #[inline(always)]
            || with_form!(self, bits, form => form.select(bits, side, index)).unwrap_or(index),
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
        } else {
            with_form!(self, bits, form => form.read(bits, Wanted { count: inside, ..wanted }, out));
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
        let verdict = with_form!(self, bits, form => {
            encodings.insert(name_of(&form));
            form.verify(bits, self, encodings)
        });
        verdict.unwrap_or(Err(FormatError::new(UNKNOWN_FORM)))
    }
}
