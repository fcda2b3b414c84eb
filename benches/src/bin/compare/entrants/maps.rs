//! Maps, answering `get`. Ordered peers keep their values packed, in the order of the keys.

use super::peers::{Word, elias_fano};
use super::{BATCHED, HASHBROWN, OURS, SORTED, SUX, VERS};
use crate::heap::{weigh, weigh_trimmed};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::workload::Workload;
use succinct_dict::{Map, Stored};
use sux::bits::BitFieldVec;
use sux::traits::bit_field_slice::SliceByValue;
use sux::traits::{IndexedDict, TryIntoUnaligned};
use vers_vecs::EliasFanoVec;

type Queries = Workload<u64, Option<u64>>;

/// The default layout and every peer that can number its keys, with values below `range`.
pub fn all<'a>(
    input: &Input,
    values: &[u8],
    range: u64,
    queries: &'a Queries,
) -> Result<Vec<Entrant<'a>>> {
    let mut stream = Map::builder().universe(input.universe).value_range(range.into()).stream();
    input.keys.iter().zip(values).try_for_each(|(&key, &value)| stream.push(key, value.into()))?;
    let map = stream.finish()?;
    let batched = map.clone();
    let mut entrants = vec![
        Entrant::each(OURS, map.file_len(), queries, move |x| map.get(x)),
        Entrant::batch(BATCHED, 0, queries, move |xs, out| batched.get_many(xs, out)),
    ];

    let width = range.next_power_of_two().ilog2().max(1) as usize;
    let mut packed = BitFieldVec::<Vec<u64>>::with_capacity(width, values.len());
    values.iter().for_each(|&value| packed.push(value.into()));
    let (packed, value_bytes) = weigh_trimmed(packed);
    let value_of = move |index| packed.index_value(index);

    let (aligned, key_bytes) = weigh_trimmed(elias_fano(input));
    let bytes = key_bytes + value_bytes;
    if let Ok(keys) = aligned.clone().try_into_unaligned() {
        let value_of = value_of.clone();
        entrants.push(Entrant::each(SUX, bytes, queries, move |x| keys.index_of(x).map(&value_of)));
    }
    let value = value_of.clone();
    entrants.push(Entrant::each(SUX, bytes, queries, move |x| aligned.index_of(x).map(&value)));

    let (keys, key_bytes) = weigh_trimmed(EliasFanoVec::from_slice(&input.keys));
    entrants.push(Entrant::each(VERS, key_bytes + value_bytes, queries, move |x| {
        (keys.successor(x) == Some(x)).then(|| value_of(keys.rank(x) as usize))
    }));

    let whole_keys = if input.is_narrow() { whole_keys::<u32> } else { whole_keys::<u64> };
    entrants.extend(whole_keys(&input.keys, values, queries));
    Ok(entrants)
}

fn whole_keys<'a, W: Word>(keys: &[u64], values: &[u8], queries: &'a Queries) -> [Entrant<'a>; 2] {
    let pairs = W::all(keys).zip(values.iter().copied());
    let (table, table_bytes) = weigh(|| hashbrown::HashMap::<W, u8>::from_iter(pairs));
    let ((keys, values), bytes) = weigh(|| (Vec::from_iter(W::all(keys)), values.to_vec()));
    [
        Entrant::each(HASHBROWN, table_bytes, queries, move |x| {
            table.get(&W::narrow(x)).map(|&value| value.into())
        }),
        Entrant::each(SORTED, bytes, queries, move |x| {
            keys.binary_search(&W::narrow(x)).ok().map(|index| values[index].into())
        }),
    ]
}
