//! The structures that a block is stored in: fusion-rank, trie-rank and pagh-dict.

use super::instances::Instance;
use super::report::{Outcome, Report};
use super::truth::{Place, expect, lg_length, lg_subsets, minority, places};
use anyhow::{Context, Result, bail, ensure};
use benches::inputs::uniform_keys;
use fusion_rank::FusionRank;
use pagh_dict::{Hashed, PaghDict};
use spillover::{BitPos, BitVec, View};
use trie_rank::{ComputedNode, Density, Node, Probe, ShapeNode, Side, TableNode, Tree};

/// The keys that are asked for. Each brings three other numbers.
const SAMPLES: usize = 3000;

fn fusion_rank(keys: &[u64], universe: u128) -> Result<Outcome> {
    let (last, len, mut out) = ((universe - 1) as u64, keys.len() as u64, BitVec::new());
    FusionRank::encode(keys, last, &mut out)?;
    let (list, bits) = (FusionRank::open(BitPos(0), last, len), out.as_bits());
    ensure!(list.iter(bits).eq(keys.iter().copied()), "iteration gives other keys");
    for Place { x, rank, found } in places(keys, universe, SAMPLES) {
        expect("rank", x, list.rank(bits, x), rank)?;
        let index = (rank + u64::from(found)).checked_sub(1);
        expect(
            "predecessor",
            x,
            list.predecessor(bits, x),
            index.map(|index| (index, keys[index as usize])),
        )?;
    }
    let claimed = len as f64 * (3.0 + (len as f64).log2() / 13.0) + 128.0;
    Ok(Outcome::of_size(out.len() as f64, lg_subsets(universe, keys.len()), claimed))
}

/// A tree's size is its fractional length, before the root's spill is rounded up to whole bits.
fn tree(root: impl Node, keys: &[u64], claimed: f64) -> Result<Outcome> {
    let (universe, mut out) = (u128::from(root.last()) + 1, BitVec::new());
    Tree::write(root, keys, 0, &mut out)?;
    let (tree, size) = (Tree::open(root, out.as_bits(), BitPos(0)), lg_length(root.length()));
    ensure!(out.len() as f64 <= size + 1.0, "the tree takes more than its length");
    let mut visited = Vec::new();
    tree.visit(0, &mut |key| visited.push(key));
    ensure!(visited == keys, "iteration gives other keys");
    for Place { x, rank, found } in places(keys, universe, SAMPLES) {
        expect("probe", x, tree.probe(x), Probe { rank, found })?;
        let (side, index) = if found { (Side::Keys, rank) } else { (Side::NonKeys, x - rank) };
        expect("select", (side, index), tree.select(side, index), Some(x))?;
    }
    Ok(Outcome::of_size(size, lg_subsets(universe, keys.len()), claimed))
}

fn table_nodes(keys: &[u64], universe: u128) -> Result<Outcome> {
    let root = TableNode::new(universe.ilog2(), keys.len() as u64).context("no table node")?;
    let len = keys.len() as f64;
    let shared_rows = if universe >= 1 << 15 { 0.73 * len / universe as f64 } else { 0.0 };
    tree(root, keys, len * (0.001 + shared_rows))
}

/// Sixteen nodes, of 1 to 16 uniform keys among 2^`log_size` numbers.
fn shape_nodes(density: Density, log_size: u32) -> Result<Outcome> {
    let universe = 1 << log_size;
    Outcome::worst((1..=16).map(|len| {
        let keys = uniform_keys(len.into(), universe, len.into());
        let node = ShapeNode::new(density, log_size, len).context("no shape node")?;
        let mut out = BitVec::new();
        let start = out.push_zeros(node.length().bits);
        let view = View { start, spill: node.encode(&keys, 0, &mut out, start)? };
        for Place { x, rank, found } in places(&keys, universe, SAMPLES) {
            expect("probe", x, node.probe(out.as_bits(), view, x), Probe { rank, found })?;
        }
        let (size, claimed) = (lg_length(node.length()), 0.024 * f64::from(len));
        Ok(Outcome::of_size(size, lg_subsets(universe, keys.len()), claimed))
    }))
}

fn computed_nodes(keys: &[u64], universe: u128) -> Result<Outcome> {
    let root =
        ComputedNode::new((universe - 1) as u64, keys.len() as u64).context("no computed node")?;
    let levels = f64::from(universe.next_power_of_two().ilog2());
    tree(root, keys, minority(universe, keys.len()) * (levels + 33.0) * 2f64.powi(-31) + 0.008)
}

/// A numbering is one to one where it has an inverse, and so a bijection if it stays in range.
fn pagh_dict(keys: &[u64], universe: u128) -> Result<Outcome> {
    let (last, len, mut out) = ((universe - 1) as u64, keys.len() as u64, BitVec::new());
    PaghDict::encode(keys, last, &mut out)?;
    let (dict, bits) = (PaghDict::open(out.as_bits(), BitPos(0), last, len), out.as_bits());
    for Place { x, found, .. } in places(keys, universe, keys.len()) {
        let back = match dict.hash(bits, x) {
            Some(Hashed::Key(number)) if found && number < len => dict.key(bits, number),
            Some(Hashed::NonKey(number)) if !found && number <= last - len => {
                dict.non_key(bits, number)
            }
            wrong => bail!("hash({x}) is {wrong:?}"),
        };
        expect("the inverse of hash", x, back, Some(x))?;
    }
    Ok(Outcome::of_size(
        out.len() as f64,
        lg_subsets(universe, keys.len()),
        4.0 * len as f64 + 128.0,
    ))
}

/// Instances of up to `len` keys, in universes that are `odd` below a power of two.
fn instances(len: u64, odd: u128) -> [Instance<'static>; 5] {
    [
        Instance::uniform(len, (1 << 64) - odd),
        Instance::uniform(len, u128::from(len * 2).next_power_of_two() - odd),
        Instance::clustered(len, (1 << 32) - odd),
        Instance::run(len, (1 << 40) - odd),
        Instance::dust(len.ilog2(), 64),
    ]
}

pub fn rows(report: &mut Report) {
    type Check = fn(&[u64], u128) -> Result<Outcome>;
    let checks: [(_, Check, _); 4] = [
        ("lem_large_redundancy", fusion_rank, instances(10_000, 1)),
        ("lem_small_set", table_nodes, instances(480, 0)),
        ("lem_block_rank", computed_nodes, instances(100_000, 1)),
        ("lem_large_bad_block", pagh_dict, instances(10_000, 1)),
    ];
    for (statement, check, instances) in checks {
        for instance in instances {
            report.row(statement, &instance.name, || check(instance.keys(), instance.universe));
        }
    }
    for (density, log_size) in [(Density::Dense, 8), (Density::Sparse, 15), (Density::Sparse, 48)] {
        let instance = format!("shape nodes, V=2^{log_size}");
        report.row("lem_small_set", &instance, || shape_nodes(density, log_size));
    }
}
