//! `contains` on random keys of 128 and 160 bits, against our own on 64 bits.

use super::{LAYOUTS, Run, ratio_target};
use crate::entrants::sets;
use crate::input::Input;
use anyhow::Result;
use benches::entrant::{Entrant, Item};
use benches::figure::Figure;
use benches::inputs::generator;
use benches::report::{Report, Target};
use benches::workload::Workload;
use rand::RngExt;
use rand::distr::{Distribution, StandardUniform};
use succinct_dict::{Stored, WideSet};

const WIDTHS: [(&str, u32); 3] = [("64 bits", 64), ("128 bits", 128), ("160 bits", 160)];

/// Sorted random keys, and queries of which half are keys.
fn draw<K: Item + Ord>(len: usize) -> (Vec<K>, Workload<K, bool>)
where
    StandardUniform: Distribution<K>,
{
    let mut rng = generator(3);
    let mut keys: Vec<K> = (0..len).map(|_| rng.random()).collect();
    keys.sort_unstable();
    let queries = Workload::new(|| {
        if rng.random_bool(0.5) {
            return (keys[rng.random_range(0..len)], true);
        }
        let other = rng.random();
        (other, keys.binary_search(&other).is_ok())
    });
    (keys, queries)
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(6, 64);
    let queries = input.membership_queries();
    let (numbers, number_queries) = draw::<u128>(input.keys.len());
    let (digests, digest_queries) = draw::<[u8; 20]>(input.keys.len());
    let [(narrow, _), (wide, _), (widest, _)] = WIDTHS;

    let (mut rows, mut sizes) = (Vec::new(), Vec::new());
    for (name, layout) in LAYOUTS {
        let numbers =
            WideSet::<u128>::builder().key_bits(128).layout(layout).build(numbers.clone())?;
        let digests = WideSet::<[u8; 20]>::builder().layout(layout).build(digests.clone())?;
        let mut row = input.row(run.race(vec![
            sets::ours(narrow, input.builder().layout(layout).build_sorted(&input.keys)?, &queries),
            Entrant::each(wide, numbers.file_len(), &number_queries, |x| numbers.contains(x)),
            Entrant::each(widest, digests.file_len(), &digest_queries, |x| digests.contains(&x)),
        ])?);
        row.input = name.into();
        // With so few keys, each further bit of the universe adds one bit a key to OPT.
        let excesses = row.results.0.iter().zip(WIDTHS).map(|(finish, (_, bits))| {
            let excess = (row.redundancy(finish.bytes) - f64::from(bits - 64)) * row.items;
            Figure::from(excess).to_string()
        });
        sizes.push([name.into()].into_iter().chain(excesses).collect());
        ratio_target(report, &row, [wide, narrow], Target::AtMost(1.5))?;
        ratio_target(report, &row, [widest, narrow], Target::AtMost(1.5))?;
        rows.push(row);
    }
    report.table(&["bits over OPT, in all", narrow, wide, widest], sizes);
    report.times("ns a query", &rows);
    Ok(())
}
