//! Intersection and union beside Roaring and sorted vectors, merging maps, and ranges.

use super::{Run, ratio_target};
use crate::entrants::peers::{Word, bitmap};
use crate::entrants::{ROARING, SORTED};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::inputs::{key_stream, uniform_keys};
use benches::report::Target::AtMost;
use benches::report::{Report, Row};
use roaring::RoaringBitmap;
use std::cmp::Ordering;
use succinct_dict::{Combined, Map, Set};

const LAZY: &str = "ours, listed";
const NEW_SET: &str = "ours, a new set";
const LOOKUPS: &str = "`contains` of each key";

/// Small sets that are intersected in a lap, so that no predictor learns them.
const SMALL_SETS: u64 = 40;

/// The same keys in each structure.
struct Operand {
    ours: Set,
    roaring: RoaringBitmap,
    sorted: Vec<u32>,
}

impl Operand {
    fn new(input: &Input, keys: &[u64]) -> Result<Self> {
        let (ours, roaring) = (input.builder().build_sorted(keys)?, bitmap(keys)?);
        Ok(Self { ours, roaring, sorted: u32::all(keys).collect() })
    }

    /// About `len` uniform keys, of which half are those of `input`.
    fn overlapping(input: &Input, len: u64, seed: u64) -> Result<Self> {
        let shared = uniform_keys(len / 2, input.keys.len() as u128, seed);
        let mut keys = uniform_keys(len / 2, input.universe, !seed);
        keys.extend(shared.into_iter().map(|index| input.keys[index as usize]));
        keys.sort_unstable();
        keys.dedup();
        Self::new(input, &keys)
    }
}

/// The keys of both sides, and with `UNION` those of either.
fn merge<const UNION: bool>(mut left: &[u32], mut right: &[u32]) -> Vec<u32> {
    let mut out = Vec::with_capacity(if UNION { left.len() + right.len() } else { left.len() });
    while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
        let order = a.cmp(&b);
        if UNION || order == Ordering::Equal {
            out.push(a.min(b));
        }
        (left, right) = (&left[usize::from(order.is_le())..], &right[usize::from(order.is_ge())..]);
    }
    if UNION {
        out.extend(left.iter().chain(right));
    }
    out
}

/// Combines an operand with the large set, and counts the keys of the result.
type Count<'a> = Box<dyn Fn(&Operand) -> u64 + 'a>;

/// Races the union, or the intersection, of `large` with each of `others`.
fn race<const UNION: bool>(
    run: &mut Run<'_>,
    name: &str,
    large: &Operand,
    others: &[Operand],
) -> Result<Row> {
    let sorted = |other: &Operand| merge::<UNION>(&other.sorted, &large.sorted).len() as u64;
    let truth: u64 = others.iter().map(sorted).sum();
    let len =
        if UNION { truth as usize } else { others.iter().map(|other| other.sorted.len()).sum() };
    let listed = |keys: Combined<'_>| std::hint::black_box(Vec::from_iter(keys)).len() as u64;
    let ours = &large.ours;
    let mut counts: Vec<(&str, Count<'_>)> = vec![
        (
            LAZY,
            Box::new(|other| {
                listed(if UNION { other.ours.union(ours) } else { other.ours.intersection(ours) })
            }),
        ),
        (
            NEW_SET,
            Box::new(|other| if UNION { &other.ours | ours } else { &other.ours & ours }.len()),
        ),
        (
            ROARING,
            Box::new(|other| {
                if UNION {
                    &other.roaring | &large.roaring
                } else {
                    &other.roaring & &large.roaring
                }
                .len()
            }),
        ),
        (SORTED, Box::new(sorted)),
    ];
    if !UNION {
        let found = |other: &Operand| {
            other.sorted.iter().map(|&key| u64::from(ours.contains(key.into()))).sum()
        };
        counts.push((LOOKUPS, Box::new(found)));
    }
    let entrants = counts.into_iter().map(|(name, count)| {
        Entrant::checked(name, len, truth, move || Ok(others.iter().map(&count).sum())).warmed()
    });
    Ok(Row::of_times(name, run.race(entrants.collect())?))
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(6, 32);
    let (len, large) = (input.keys.len() as u64, Operand::new(&input, &input.keys)?);
    let equal = [Operand::overlapping(&input, len, 2)?];
    let small = (0..SMALL_SETS).map(|seed| Operand::overlapping(&input, len / 1000, seed + 3));
    let small = small.collect::<Result<Vec<_>>>()?;
    let rows = [
        race::<false>(run, "intersection, 1 : 1", &large, &equal)?,
        race::<false>(run, "intersection, 1 : 1000", &large, &small)?,
        race::<true>(run, "union, 1 : 1", &large, &equal)?,
        race::<true>(run, "union, 1 : 1000", &large, &small[..1])?,
    ];
    report.times(&format!("{}: ns a key", input.name), &rows);
    for name in [LAZY, NEW_SET] {
        ratio_target(report, &rows[1], [name, LOOKUPS], AtMost(2.0))?;
    }
    others(run, report, [&large.ours, &equal[0].ours])
}

/// The operations that have no peer here.
fn others(run: &mut Run<'_>, report: &mut Report, sets: [&Set; 2]) -> Result<()> {
    const RANGES: usize = 100_000;
    const ONE_RANGE: &str = "`build_ranges`, one range of 2^50 keys";
    let mut edges = key_stream(1 << 26, 1);
    let ranges = Vec::from_iter((0..RANGES).flat_map(|_| Some(edges.next()?..=edges.next()? - 1)));
    let of_ranges = Set::builder().build_ranges(ranges.iter().cloned())?;
    let maps =
        sets.map(|set| Map::from_iter(set.iter().map(|key| (key, u64::from(key % 16 == 0)))));
    let merged = sets[0].union(sets[1]).count();
    let results = run.race(vec![
        Entrant::checked(ONE_RANGE, 1, 1 << 50, || {
            Ok(Set::builder().build_ranges([7..=(1 << 50) + 6])?.len())
        }),
        Entrant::checked(
            "`build_ranges`, each of 10^5 ranges of about 2^26 keys",
            RANGES,
            of_ranges.len(),
            || Ok(Set::builder().build_ranges(ranges.iter().cloned())?.len()),
        ),
        Entrant::checked("`runs`, each of those", RANGES, RANGES as u64, || {
            Ok(of_ranges.runs().count() as u64)
        }),
        Entrant::checked(
            "`merge` of two maps with skewed values, a key of the result",
            merged,
            merged as u64,
            || Ok(maps[0].merge(&maps[1], |_, ours, _| ours)?.len()),
        ),
        Entrant::build("`to_updatable` of one of those, a key", maps[0].len() as usize, || {
            Ok(maps[0].to_updatable())
        }),
    ])?;
    let line = |finish: &benches::race::Finish| vec![finish.name.clone(), finish.nanos.to_string()];
    report.table(&["operation", "ns"], results.0.iter().map(line));
    let nanos = results.get(ONE_RANGE)?.nanos;
    report.target(
        format!("{ONE_RANGE}, ms"),
        nanos.combine(nanos, |nanos, _| nanos / 1e6),
        AtMost(10.0),
    );
    Ok(())
}
