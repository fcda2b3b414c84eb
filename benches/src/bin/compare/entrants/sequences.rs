//! Sequences, answering `get`.

use super::{BATCHED, OURS};
use crate::heap::weigh_trimmed;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::workload::Workload;
use qwt::{AccessUnsigned, HQWT256, HWT};
use succinct_dict::{Sequence, Stored};

pub const BINARY_TREE: &str = "qwt `HWT`";
const QUAD_TREE: &str = "qwt `HQWT256`";
pub const SDSL: &str = "sdsl";

pub type Queries = Workload<u64, Option<u32>>;

/// The default layout and every peer.
pub fn all<'a>(symbols: &[u8], queries: &'a Queries) -> Result<Vec<Entrant<'a>>> {
    let sequence = Sequence::builder().build(symbols.iter().map(|&symbol| u32::from(symbol)))?;
    let batched = sequence.clone();
    Ok(vec![
        Entrant::each(OURS, sequence.file_len(), queries, move |index| sequence.get(index)),
        Entrant::batch(BATCHED, 0, queries, move |indexes, out| batched.get_many(indexes, out)),
        wavelet_tree(BINARY_TREE, HWT::from(symbols.to_vec()), queries),
        wavelet_tree(QUAD_TREE, HQWT256::from(symbols.to_vec()), queries),
        #[cfg(sdsl)]
        super::sdsl::entrant(symbols, queries),
    ])
}

fn wavelet_tree<'a>(
    name: &str,
    tree: impl AccessUnsigned<Item = u8> + Clone + 'a,
    queries: &'a Queries,
) -> Entrant<'a> {
    let (tree, bytes) = weigh_trimmed(tree);
    Entrant::each(name, bytes, queries, move |index| tree.get(index as usize).map(u32::from))
}
