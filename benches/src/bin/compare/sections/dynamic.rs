//! The wrapper with insertions and removals: its lookups, its waste, and the cost of a change.

use super::Run;
use crate::input::Input;
use anyhow::Result;
use benches::entrant::{Entrant, Item};
use benches::figure::Figure;
use benches::inputs::generator;
use benches::report::{Report, Target};
use benches::workload::{Workload, half_hits};
use binom_approx::lg_binomial;
use rand::RngExt;
use succinct_dict::{Dynamic, Frozen, InputError, Map, Set};

const STATIC: &str = "static";
const WRAPPED: &str = "wrapped";
const INSERTION: &str = "insertion";

/// The inverses of the buffer's shares. The second is the default.
const SHARES: [usize; 3] = [32, 256, 2048];

/// A static structure that can be wrapped.
trait Subject: Frozen + Clone {
    const NAME: &str;
    /// How many values there are.
    const VALUES: u64;
    type Answer: Item;

    fn build(input: &Input, keys: &[u64]) -> Result<Self>;
    fn truth(key: Option<u64>) -> Self::Answer;
    fn ask(&self, x: u64) -> Self::Answer;
    fn ask_wrapped(wrapper: &Dynamic<Self>, x: u64) -> Self::Answer;
    fn insert(wrapper: &mut Dynamic<Self>, key: u64) -> Result<(), InputError>;
}

impl Subject for Set {
    const NAME: &str = "set";
    const VALUES: u64 = 1;
    type Answer = bool;

    fn build(input: &Input, keys: &[u64]) -> Result<Self> {
        Ok(input.builder().build_sorted(keys)?)
    }

    fn truth(key: Option<u64>) -> bool {
        key.is_some()
    }

    fn ask(&self, x: u64) -> bool {
        self.contains(x)
    }

    fn ask_wrapped(wrapper: &Dynamic<Self>, x: u64) -> bool {
        wrapper.contains(x)
    }

    fn insert(wrapper: &mut Dynamic<Self>, key: u64) -> Result<(), InputError> {
        wrapper.insert(key).map(drop)
    }
}

impl Subject for Map {
    const NAME: &str = "map";
    const VALUES: u64 = 3;
    type Answer = Option<u64>;

    fn build(input: &Input, keys: &[u64]) -> Result<Self> {
        let pairs = keys.iter().map(|&key| (key, key % Self::VALUES));
        Ok(Self::builder().universe(input.universe).build(pairs)?)
    }

    fn truth(key: Option<u64>) -> Option<u64> {
        key.map(|key| key % Self::VALUES)
    }

    fn ask(&self, x: u64) -> Option<u64> {
        self.get(x)
    }

    fn ask_wrapped(wrapper: &Dynamic<Self>, x: u64) -> Option<u64> {
        wrapper.get(x)
    }

    fn insert(wrapper: &mut Dynamic<Self>, key: u64) -> Result<(), InputError> {
        wrapper.insert(key, key % Self::VALUES).map(drop)
    }
}

/// A wrapper of all the input's keys, whose buffer has 1 / `share` of them and is almost full.
fn almost_full<S: Subject>(input: &Input, share: usize) -> Result<Dynamic<S>> {
    let chunks = || input.keys.chunks(share + 2);
    let frozen = S::build(input, &Vec::from_iter(chunks().flat_map(|keys| &keys[1..]).copied()))?;
    let mut wrapper = Dynamic::new(frozen).buffer_share(1.0 / share as f64);
    chunks().try_for_each(|keys| S::insert(&mut wrapper, keys[0]))?;
    Ok(wrapper)
}

/// Each lap inserts as many random keys as fill the buffer, and so has one rebuild, on one thread.
fn insertions<'a, S>(input: &'a Input, wrapper: &'a Dynamic<S>) -> Result<Entrant<'a>>
where
    S: Subject,
    Dynamic<S>: Sync,
{
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let count = wrapper.stats().buffer_limit as usize;
    let lap = move || {
        let (mut wrapper, mut rng) = (wrapper.clone(), generator(3));
        let mut keys = (0..count).map(|_| rng.random_range(0..input.universe) as u64);
        keys.try_for_each(|key| S::insert(&mut wrapper, key))?;
        Ok(wrapper.stats().rebuilds)
    };
    Ok(Entrant::checked(INSERTION, count, 1, move || pool.install(lap)))
}

fn lines<S>(run: &mut Run<'_>, report: &mut Report, input: &Input) -> Result<Vec<Vec<String>>>
where
    S: Subject,
    Dynamic<S>: Sync,
{
    let (keys, len) = (&input.keys, input.keys.len() as f64);
    let optimum = lg_binomial(input.universe, len as u64) + len * (S::VALUES as f64).log2();
    let queries: Workload<u64, S::Answer> =
        half_hits(keys, input.universe, |index| S::truth(index.map(|index| keys[index])));
    let (frozen, mut lines) = (S::build(input, keys)?, Vec::new());
    for share in SHARES {
        let wrapper = almost_full::<S>(input, share)?;
        let results = run.race(vec![
            Entrant::each(STATIC, 0, &queries, |x| frozen.ask(x)),
            Entrant::each(WRAPPED, 0, &queries, |x| S::ask_wrapped(&wrapper, x)),
            insertions(input, &wrapper)?,
        ])?;
        let (name, stats) = (format!("{}, share 1/{share}", S::NAME), wrapper.stats());
        let ratio = results.ratio(WRAPPED, STATIC)?;
        report.target(format!("{name}: lookup ÷ static"), ratio, Target::AtMost(1.5));
        let waste = ((stats.frozen_bits + stats.buffer_bits) as f64 - optimum) / len;
        let times = results.0.iter().map(|finish| finish.nanos);
        let figures = [Figure::from(waste)].into_iter().chain(times).map(|it| it.to_string());
        lines.push([name].into_iter().chain(figures).collect());
    }
    Ok(lines)
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(6, 32);
    let lines = [lines::<Set>(run, report, &input)?, lines::<Map>(run, report, &input)?].concat();
    let header =
        [&input.name, "redundancy, bits a key", "static lookup, ns", "lookup", "mean insertion"];
    report.table(&header, lines);
    Ok(())
}
