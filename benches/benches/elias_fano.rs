//! The default layout against sux's Elias-Fano dictionary, on 10^6 uniform keys below 2^32.
//!
//! `cargo bench -p benches --features peers`

use benches::inputs::uniform_keys;
use benches::workload::half_hits;
use criterion::{Criterion, Throughput};
use std::hint::black_box;
use succinct_dict::Set;
use sux::dict::{EfDict, EliasFanoBuilder};
use sux::traits::{IndexedDict, TryIntoUnaligned};

const KEYS: u64 = 1_000_000;
const UNIVERSE: u64 = 1 << 32;

/// Queries an iteration. Each iteration takes new ones, or the branch predictor would learn them.
const BLOCK: usize = 1 << 10;

fn ours(keys: &[u64]) -> Set {
    Set::builder().universe(UNIVERSE.into()).build_sorted(keys).expect("the keys are valid")
}

fn elias_fano(keys: &[u64]) -> EfDict<u64> {
    let mut builder = EliasFanoBuilder::new(keys.len(), UNIVERSE);
    builder.extend(keys.iter().copied());
    builder.build_with_dict()
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let keys = uniform_keys(KEYS, UNIVERSE.into(), 1);
    let workload = half_hits(&keys, UNIVERSE.into(), |index| index.is_some());
    let set = ours(&keys);
    let peer = elias_fano(&keys).try_into_unaligned().expect("the low bits are narrow");

    let mut group = criterion.benchmark_group("contains");
    group.throughput(Throughput::Elements(BLOCK as u64));
    let mut bench = |name, answer: &dyn Fn(&[u64], &mut [bool])| {
        let mut answers = vec![false; workload.queries.len()];
        answer(&workload.queries, &mut answers);
        assert!(answers == workload.answers, "{name} answers wrongly");
        let mut blocks = workload.queries.chunks_exact(BLOCK).cycle();
        group.bench_function(name, |timer| {
            timer.iter(|| {
                blocks.next().map(|block| answer(block, black_box(&mut answers[..BLOCK])))
            });
        });
    };
    bench("succinct-dict", &|queries, out| each(queries, out, |x| set.contains(x)));
    bench("succinct-dict, batched", &|queries, out| set.contains_many(queries, out));
    bench("sux", &|queries, out| each(queries, out, |x| peer.contains(x)));
    group.finish();

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    let mut group = criterion.benchmark_group("build");
    group.throughput(Throughput::Elements(KEYS)).sample_size(20);
    group
        .bench_function("succinct-dict", |timer| timer.iter(|| one_thread.install(|| ours(&keys))));
    group.bench_function("sux", |timer| timer.iter(|| elias_fano(&keys)));
    group.finish();
    criterion.final_summary();
}

fn each(queries: &[u64], out: &mut [bool], contains: impl Fn(u64) -> bool) {
    queries.iter().zip(out).for_each(|(&query, slot)| *slot = contains(query));
}
