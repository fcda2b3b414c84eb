//! The truth that every kind of node is compared with.

use spillover::{BitPos, BitVec};
use trie_rank::{Node, Probe, Side, Tree};

/// Encodes `keys` between garbage bits, and checks each query at and beside each key, and at `extra`.
pub fn check<N: Node>(node: N, keys: &[u64], extra: impl IntoIterator<Item = u64>) {
    let mut out = BitVec::new();
    out.push(u64::MAX, 5);
    Tree::write(node, keys, 0, &mut out).unwrap();
    assert_eq!(out.len(), 5 + node.length().whole_bits());
    out.push(u64::MAX, 64);
    let tree = Tree::open(node, out.as_bits(), BitPos(5));

    let mut visited = Vec::new();
    tree.visit(0, &mut |key| visited.push(key));
    assert_eq!(visited, keys);
    assert_eq!(tree.select(Side::Keys, keys.len() as u64), None);

    let some = keys.len() / 3..keys.len().min(keys.len() / 3 + 40);
    visited.clear();
    let indices = some.start as u64..some.start as u64 + 40;
    tree.visit_range(Side::Keys, indices.clone(), 0, &mut |key| visited.push(key));
    assert_eq!(visited, keys[some]);
    visited.clear();
    let indices = indices.start..indices.start + 4;
    tree.visit_range(Side::NonKeys, indices.clone(), 0, &mut |x| visited.push(x));
    assert!(indices.filter_map(|index| tree.select(Side::NonKeys, index)).eq(visited));

    let near = keys.iter().flat_map(|key| [key.wrapping_sub(1), *key, key.wrapping_add(1)]);
    for x in near.chain([0, node.last(), u64::MAX]).chain(extra) {
        let place = keys.binary_search(&x);
        let rank = place.unwrap_or_else(|rank| rank) as u64;
        assert_eq!(tree.probe(x), Probe { rank, found: place.is_ok() }, "at {x}");
        let selected = if place.is_ok() {
            tree.select(Side::Keys, rank)
        } else {
            tree.select(Side::NonKeys, x - rank)
        };
        assert_eq!(selected, (x <= node.last()).then_some(x));
    }
}
