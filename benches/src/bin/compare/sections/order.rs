//! The queries of an ordered set against sux, and iteration from both ends.

use super::{LAYOUTS, Run, ratio_target};
use crate::entrants::peers::elias_fano_builder;
use crate::entrants::{BATCHED, OURS, SUX};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::inputs::{generator, skewed_symbols};
use benches::report::Target::AtMost;
use benches::report::{Report, Row};
use benches::workload::Workload;
use rand::RngExt;
use succinct_dict::{Layout, Map, Set, ValueCoding, WideSet};
use sux::traits::{IndexedSeq, Pred, Succ, TryIntoUnaligned};

const FORWARDS: &str = "forwards";
const BACKWARDS: &str = "backwards";

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(6, 32);
    queries(run, report, &input, &input.builder().build_sorted(&input.keys)?)?;
    let mut rows = Vec::new();
    for layout in LAYOUTS {
        rows.extend(directions(run, &input, layout)?);
    }
    report.aside(|report| report.times("ns a key", &rows));
    let ratio = |row: &Row| row.results.ratio(BACKWARDS, FORWARDS);
    let mut worst = ratio(&rows[0])?;
    for row in &rows {
        worst = worst.combine(ratio(row)?, f64::max);
    }
    report.target("backwards ÷ forwards, in the worst row", worst, AtMost(1.5));
    Ok(())
}

/// Times one pass over the numbers of `items`, whose sum must be `truth`.
fn pass<'a, I: Iterator<Item = u64>>(
    name: &str,
    (len, truth): (usize, u64),
    items: impl Fn() -> I + 'a,
) -> Entrant<'a> {
    Entrant::checked(name, len, truth, move || {
        let mut sum = 0u64;
        for item in items() {
            sum = sum.wrapping_add(item);
        }
        Ok(sum)
    })
}

fn len_and_sum(items: impl ExactSizeIterator<Item = u64>) -> (usize, u64) {
    (items.len(), items.fold(0, u64::wrapping_add))
}

fn queries(run: &mut Run<'_>, report: &mut Report, input: &Input, set: &Set) -> Result<()> {
    let (keys, mut rng) = (&input.keys[..], generator(2));
    let selects = Workload::new(|| {
        let index = rng.random_range(0..keys.len());
        (index as u64, Some(keys[index]))
    });
    let mut numbers = |answer: &dyn Fn(u64) -> Option<u64>| {
        Workload::new(|| {
            let x = rng.random_range(0..input.universe) as u64;
            (x, answer(x))
        })
    };
    let below = |x| keys.partition_point(|&key| key < x);
    let successors = numbers(&|x| keys.get(below(x)).copied());
    let predecessors = numbers(&|x| keys[..below(x + 1)].last().copied());
    let ranks = Workload {
        answers: Vec::from_iter(successors.queries.iter().map(|&x| below(x) as u64)),
        queries: successors.queries.clone(),
    };
    let all = len_and_sum(keys.iter().copied());

    let aligned = elias_fano_builder(input).build_with_seq_and_dict();
    let unaligned = aligned.clone().try_into_unaligned()?;
    let mut races = [
        (
            "`select`",
            Some(5.0),
            vec![
                Entrant::each(OURS, 0, &selects, |index| set.select(index)),
                Entrant::batch(BATCHED, 0, &selects, |indices, out| set.select_many(indices, out)),
            ],
        ),
        (
            "`rank`",
            None,
            vec![
                Entrant::each(OURS, 0, &ranks, |x| set.rank(x)),
                Entrant::batch(BATCHED, 0, &ranks, |queries, out| set.rank_many(queries, out)),
            ],
        ),
        ("`successor`", Some(2.0), vec![Entrant::each(OURS, 0, &successors, |x| set.successor(x))]),
        (
            "`predecessor`",
            Some(2.0),
            vec![Entrant::each(OURS, 0, &predecessors, |x| set.predecessor(x))],
        ),
        ("iteration", Some(3.0), vec![pass(OURS, all, || set.iter())]),
    ];
    // Its two ways to read the low bits are two types.
    macro_rules! enter {
        ($peer:ident) => {
            let entrants = [
                Entrant::each(SUX, 0, &selects, |index| Some($peer.get(index as usize))),
                Entrant::each(SUX, 0, &ranks, |x| $peer.rank(x) as u64),
                Entrant::each(SUX, 0, &successors, |x| $peer.succ(x).map(|(_, key)| key)),
                Entrant::each(SUX, 0, &predecessors, |x| $peer.pred(x).map(|(_, key)| key)),
                pass(SUX, all, || $peer.iter()),
            ];
            races.iter_mut().zip(entrants).for_each(|((.., race), entrant)| race.push(entrant));
        };
    }
    enter!(aligned);
    enter!(unaligned);

    let mut rows = Vec::new();
    for (name, limit, entrants) in races {
        let row = Row::of_times(name, run.race(entrants)?);
        if let Some(limit) = limit {
            ratio_target(report, &row, [OURS, SUX], AtMost(limit))?;
        }
        rows.push(row);
    }
    report.times(&format!("{}: ns a query or a key", input.name), &rows);
    Ok(())
}

/// Races each iterator of one layout from its two ends.
fn directions(
    run: &mut Run<'_>,
    input: &Input,
    (name, layout): (&str, Layout),
) -> Result<Vec<Row>> {
    let keys = || input.keys.iter().copied();
    let values = Vec::from_iter(skewed_symbols(keys().len() as u64, 1).into_iter().map(u64::from));
    let pairs = || keys().zip(values.iter().copied());
    let map = |coding| Map::builder().layout(layout).value_coding(coding).build(pairs());
    let (array, pair_sums) = (map(ValueCoding::Array)?, len_and_sum(pairs().map(|(a, b)| a + b)));
    let wide = WideSet::builder()
        .layout(layout)
        .build(keys().map(|key| u128::from(key) << 96 | u128::from(key)))?;
    let (set, key_sums) = (array.keys().as_set(), len_and_sum(keys()));

    let mut rows = Vec::new();
    macro_rules! race {
        ($what:literal, $sums:expr, $items:expr) => {
            let entrants =
                vec![pass(FORWARDS, $sums, || $items), pass(BACKWARDS, $sums, || $items.rev())];
            rows.push(Row::of_times(format!("{name}, {}", $what), run.race(entrants)?));
        };
    }
    race!("set", key_sums, set.iter());
    race!("128-bit keys", key_sums, wide.iter().map(|key| key as u64));
    race!("map", pair_sums, array.iter().map(|(key, value)| key + value));
    if layout == Layout::Blocked {
        let (sequence, value_sums) =
            (map(ValueCoding::Sequence)?, len_and_sum(values.iter().copied()));
        race!("`values` of that map", value_sums, array.values());
        race!("map with a sequence", pair_sums, sequence.iter().map(|(key, value)| key + value));
        race!("`values` of a sequence", value_sums, sequence.values());
    }
    Ok(rows)
}
