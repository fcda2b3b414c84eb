//! Sequences over large alphabets in the default layout, against a wavelet tree.
//!
//! The first and the last input are stored as classes. The second is stored as an array, so its
//! `rank` and `select` are scans. Each query is for a random position and the symbol there.

use super::{Run, query_tables};
use crate::entrants::sequences::BINARY_TREE;
use crate::entrants::{BATCHED, OURS};
use crate::heap::weigh_trimmed;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::inputs::generator;
use benches::report::{Report, Row, Target};
use benches::workload::Workload;
use binom_approx::lg_multinomial;
use qwt::{AccessUnsigned, HWT, RankUnsigned, SelectUnsigned};
use rand::RngExt;
use succinct_dict::{Sequence, Stored};

/// The races of `get`, `rank` and `select`, each at random positions and for the symbols there.
fn race(run: &mut Run<'_>, report: &mut Report, input: &str, symbols: &[u32]) -> Result<[Row; 3]> {
    let mut counts = vec![0; symbols.iter().max().map_or(0, |&largest| largest as usize + 1)];
    let earlier = Vec::from_iter(symbols.iter().map(|&symbol| {
        counts[symbol as usize] += 1;
        counts[symbol as usize] - 1
    }));
    let mut rng = generator(4);
    let mut draw = || {
        let index = rng.random_range(0..symbols.len());
        (index as u64, symbols[index], earlier[index])
    };
    let gets = Workload::new(|| {
        let (index, symbol, _) = draw();
        (index, Some(symbol))
    });
    let ranks = Workload::new(|| {
        let (index, symbol, earlier) = draw();
        ((symbol, index), earlier)
    });
    let selects = Workload::new(|| {
        let (index, symbol, earlier) = draw();
        ((symbol, earlier), Some(index))
    });

    let ours = Sequence::builder().build(symbols.iter().copied())?;
    let (peer, peer_bytes) = weigh_trimmed(HWT::<u32>::from(symbols.to_vec()));
    let get = vec![
        Entrant::each(OURS, ours.file_len(), &gets, |index| ours.get(index)),
        Entrant::batch(BATCHED, 0, &gets, |indices, out| ours.get_many(indices, out)),
        Entrant::each(BINARY_TREE, peer_bytes, &gets, |index| peer.get(index as usize)),
    ];
    let rank = vec![
        Entrant::each(OURS, 0, &ranks, |(symbol, end)| ours.rank(symbol, end)),
        Entrant::each(BINARY_TREE, 0, &ranks, |(symbol, end)| {
            peer.rank(symbol, end as usize).unwrap_or(0) as u64
        }),
    ];
    let select = vec![
        Entrant::each(OURS, 0, &selects, |(symbol, earlier)| ours.select(symbol, earlier)),
        Entrant::each(BINARY_TREE, 0, &selects, |(symbol, earlier)| {
            peer.select(symbol, earlier as usize).map(|index| index as u64)
        }),
    ];

    let (optimum_bits, items) = (lg_multinomial(counts), symbols.len() as f64);
    let alphabet = succinct_dict::Set::from_iter(ours.alphabet().map(u64::from)).stats();
    let bound = 1.03 * optimum_bits + 32.0 * alphabet.len as f64 + alphabet.optimum_bits + 1024.0;
    let size = 8.0 * ours.file_len() as f64 / bound;
    report.target(format!("{input}: our size ÷ its bound"), size, Target::AtMost(1.0));
    let row = |results| Row { input: input.into(), optimum_bits, items, results };
    Ok([row(run.race(get)?), row(run.race(rank)?), row(run.race(select)?)])
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let mut rng = generator(7);
    let mut uniform =
        |distinct| Vec::from_iter((0..100_000).map(|_| rng.random_range(0..distinct)));
    let (classes, array) = (uniform(3000), uniform(4096));
    let zipf = Vec::from_iter((0..1_000_000).map(|_| rng.random_range(0.0..16.0f64).exp2() as u32));
    let mut tables: [Vec<Row>; 3] = Default::default();
    for (input, symbols) in [
        ("uniform, σ = 3000, n = 10^5", classes),
        ("uniform, σ = 4096, n = 10^5", array),
        ("Zipf, σ < 2^16, n = 10^6", zipf),
    ] {
        let rows = race(run, report, input, &symbols)?;
        tables.iter_mut().zip(rows).for_each(|(table, row)| table.push(row));
    }
    query_tables(report, "symbol", &tables[0]);
    report.times("ns a `rank`", &tables[1]);
    report.times("ns a `select`", &tables[2]);
    Ok(())
}
