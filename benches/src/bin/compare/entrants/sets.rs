//! Sets, answering `contains`.

use super::peers::{Word, bitmap, elias_fano, treemap};
use super::{BATCHED, DEPENDENT, HASHBROWN, OURS, ROARING, SORTED, SUX, SUX_DEPENDENT, VERS};
use crate::heap::{weigh, weigh_trimmed};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::workload::Workload;
use succinct_dict::{Set, Stored};
use sux::dict::EfDict;
use sux::traits::{IndexedDict, TryIntoUnaligned};
use vers_vecs::EliasFanoVec;

type Queries = Workload<u64, bool>;
type Unaligned = <EfDict<u64> as TryIntoUnaligned>::Unaligned;

pub fn ours<'a>(name: &str, set: Set, queries: &'a Queries) -> Entrant<'a> {
    Entrant::each(name, set.file_len(), queries, move |x| set.contains(x))
}

/// `contains` and `contains_many`.
pub fn single_and_batched(set: Set, queries: &Queries) -> Vec<Entrant<'_>> {
    vec![
        ours(OURS, set.clone(), queries),
        Entrant::batch(BATCHED, 0, queries, move |xs, out| set.contains_many(xs, out)),
    ]
}

/// `set` and sux, on queries that each wait for the last answer.
pub fn dependent<'a>(set: Set, input: &Input, queries: &'a Queries) -> Vec<Entrant<'a>> {
    let (aligned, unaligned, _) = sux_variants(input);
    let mut entrants = vec![
        Entrant::dependent(DEPENDENT, queries, move |x| set.contains(x)),
        Entrant::dependent(SUX_DEPENDENT, queries, move |x| aligned.contains(x)),
    ];
    entrants.extend(
        unaligned.map(|set| Entrant::dependent(SUX_DEPENDENT, queries, move |x| set.contains(x))),
    );
    entrants
}

/// The default layout and every peer.
pub fn all<'a>(input: &Input, queries: &'a Queries) -> Result<Vec<Entrant<'a>>> {
    let mut entrants = single_and_batched(input.builder().build_sorted(&input.keys)?, queries);
    entrants.extend(peers(input, queries)?);
    Ok(entrants)
}

/// As [`all`], and the peers that adapt to keys that are not uniform, where they are installed.
pub fn all_for_real<'a>(input: &Input, queries: &'a Queries) -> Result<Vec<Entrant<'a>>> {
    let entrants = all(input, queries)?.into_iter();
    #[cfg(sdsl)]
    let entrants = entrants.chain(super::sdsl::rrr(input, queries));
    Ok(entrants.collect())
}

/// With aligned reads of the low bits, with unaligned ones where their width allows, and the bytes.
fn sux_variants(input: &Input) -> (EfDict<u64>, Option<Unaligned>, u64) {
    let (aligned, bytes) = weigh_trimmed(elias_fano(input));
    let unaligned = aligned.clone().try_into_unaligned().ok();
    (aligned, unaligned, bytes)
}

pub fn sux<'a>(input: &Input, queries: &'a Queries) -> Vec<Entrant<'a>> {
    let (aligned, unaligned, bytes) = sux_variants(input);
    let mut entrants = vec![Entrant::each(SUX, bytes, queries, move |x| aligned.contains(x))];
    entrants
        .extend(unaligned.map(|set| Entrant::each(SUX, bytes, queries, move |x| set.contains(x))));
    entrants
}

pub fn peers<'a>(input: &Input, queries: &'a Queries) -> Result<Vec<Entrant<'a>>> {
    let mut entrants = sux(input, queries);
    let (list, bytes) = weigh_trimmed(EliasFanoVec::from_slice(&input.keys));
    let other = list.clone();
    // It has no `contains`, and either neighbour query may be the quicker.
    entrants.push(Entrant::each(VERS, bytes, queries, move |x| list.successor(x) == Some(x)));
    entrants.push(Entrant::each(VERS, bytes, queries, move |x| other.predecessor(x) == Some(x)));
    if input.is_narrow() {
        let (set, bytes) = weigh_trimmed(bitmap(&input.keys)?);
        entrants.push(Entrant::each(ROARING, bytes, queries, move |x| set.contains(x as u32)));
        entrants.extend(whole_keys::<u32>(&input.keys, queries));
    } else {
        let (set, bytes) = weigh_trimmed(treemap(&input.keys)?);
        entrants.push(Entrant::each(ROARING, bytes, queries, move |x| set.contains(x)));
        entrants.extend(whole_keys::<u64>(&input.keys, queries));
    }
    Ok(entrants)
}

fn whole_keys<'a, W: Word>(keys: &[u64], queries: &'a Queries) -> [Entrant<'a>; 2] {
    let (table, table_bytes) = weigh(|| hashbrown::HashSet::<W>::from_iter(W::all(keys)));
    let (sorted, bytes) = weigh(|| Vec::from_iter(W::all(keys)));
    [
        Entrant::each(HASHBROWN, table_bytes, queries, move |x| table.contains(&W::narrow(x))),
        Entrant::each(SORTED, bytes, queries, move |x| sorted.binary_search(&W::narrow(x)).is_ok()),
    ]
}
