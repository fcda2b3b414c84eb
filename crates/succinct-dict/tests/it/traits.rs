//! The standard traits that users may rely on. A private field can take `Send` or `Sync` away
//! without any change to a signature.

use static_assertions::assert_impl_all;
use std::error::Error;
use std::fmt::Debug;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};
use succinct_dict::*;

macro_rules! all_implement {
    ($($type:ty),+: $traits:tt) => { $(all_implement!(@one $type, $traits);)+ };
    (@one $type:ty, [$($trait:path),+]) => { assert_impl_all!($type: $($trait),+); };
}

type Digest = [u8; 20];

all_implement!(Set, Map, Sequence, WideSet<u128>, WideSet<Digest>, WideMap<Vec<u8>, Vec<u8>>:
    [Send, Sync, UnwindSafe, RefUnwindSafe, Clone, Debug, Default, Eq, Stored]);
all_implement!(Set<&'static [u8]>, Map<memmap2::Mmap>, Sequence<std::sync::Arc<[u8]>>:
    [Send, Sync, Debug, Eq, Stored]);
all_implement!(SetBuilder, MapBuilder, SequenceBuilder, WideSetBuilder<u128>:
    [Send, Sync, Clone, Debug, Default, PartialEq]);
all_implement!(Dynamic<Set>, Dynamic<Map>, Dynamic<WideSet<Digest>>: [Send, Sync, Clone, Debug, Default]);
all_implement!(SetStream, MapStream, WideSetStream<u128>: [Send, Debug]);
all_implement!(SetIter<'static>, HashedKeys<'static>, MapIter<'static>, LabelIter<'static>,
    SequenceIter<'static>, WideSetIter<'static, Digest>: [Send, Sync, Clone, Debug, FusedIterator]);
all_implement!(SetRuns<'static>, MapValues<'static>, Combined<'static>, WideCombined<'static, Digest>:
    [Send, Sync, Clone, Debug, FusedIterator]);
all_implement!(SetStats, MapStats, SequenceStats, WideSetStats, LasVegasStats, DynamicStats:
    [Send, Sync, Copy, Debug, PartialEq]);
all_implement!(BuildError, FormatError, InputError, UpdateError: [Send, Sync, Error, Clone, Eq]);
assert_impl_all!(FileError: Send, Sync, Error);
