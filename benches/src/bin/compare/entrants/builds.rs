//! Sets, being built from sorted keys.

use super::peers::{Word, bitmap, elias_fano, treemap};
use super::{HASHBROWN, ROARING, SUX, VERS};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use hashbrown::HashSet;
use succinct_dict::Layout;
use vers_vecs::EliasFanoVec;

pub fn ours<'a>(
    name: &str,
    input: &'a Input,
    layout: Layout,
    threads: usize,
) -> Result<Entrant<'a>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let builder = input.builder().layout(layout);
    let build = move || Ok(pool.install(|| builder.build_sorted(&input.keys))?);
    Ok(Entrant::build(name, input.keys.len(), build))
}

pub fn sux(input: &Input) -> Entrant<'_> {
    Entrant::build(SUX, input.keys.len(), || Ok(elias_fano(input)))
}

pub fn other_peers(input: &Input) -> [Entrant<'_>; 3] {
    let (keys, len) = (&input.keys, input.keys.len());
    let vers = Entrant::build(VERS, len, || Ok(EliasFanoVec::from_slice(keys)));
    if input.is_narrow() {
        [vers, Entrant::build(ROARING, len, || bitmap(keys)), hash_table::<u32>(keys)]
    } else {
        [vers, Entrant::build(ROARING, len, || treemap(keys)), hash_table::<u64>(keys)]
    }
}

fn hash_table<W: Word>(keys: &[u64]) -> Entrant<'_> {
    Entrant::build(HASHBROWN, keys.len(), || Ok(HashSet::<W>::from_iter(W::all(keys))))
}
