//! Queries with their true answers.

use crate::inputs::generator;
use rand::RngExt;

/// Queries in a workload. They are used in turn, and are too many for what they touch in a large
/// structure to stay cached until they come round again.
pub const QUERIES: usize = 1 << 20;

/// Queries, and the answer that each must get.
#[derive(Clone, Debug)]
pub struct Workload<Q, A> {
    /// The queries.
    pub queries: Vec<Q>,
    /// The answers, in the same order.
    pub answers: Vec<A>,
}

impl<Q, A> Workload<Q, A> {
    /// [`QUERIES`] pairs from `draw`.
    pub fn new(draw: impl FnMut() -> (Q, A)) -> Self {
        let (queries, answers) = std::iter::repeat_with(draw).take(QUERIES).unzip();
        Self { queries, answers }
    }
}

/// Each query is, with equal odds, a random key or a random non-key below `universe`. `answer` is
/// given the key's index, or `None`.
pub fn half_hits<A>(
    keys: &[u64],
    universe: u128,
    answer: impl Fn(Option<usize>) -> A,
) -> Workload<u64, A> {
    let mut rng = generator(u64::MAX);
    let non_keys = universe - keys.len() as u128;
    // A sweep turns ranks of non-keys into non-keys, which is quick if they are in order.
    let mut ranks: Vec<(u64, usize)> = Vec::new();
    let mut position = 0;
    let mut workload = Workload::new(|| {
        position += 1;
        if non_keys > 0 && (keys.is_empty() || rng.random()) {
            ranks.push((rng.random_range(0..non_keys) as u64, position - 1));
            return (0, answer(None));
        }
        let index = rng.random_range(0..keys.len());
        (keys[index], answer(Some(index)))
    });
    ranks.sort_unstable();
    let mut below = 0;
    for (rank, position) in ranks {
        while keys.get(below).is_some_and(|key| key - below as u64 <= rank) {
            below += 1;
        }
        workload.queries[position] = rank + below as u64;
    }
    workload
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_the_queries_hit_even_in_a_nearly_full_set() {
        let keys = [0, 1, 2, 4, 5, 6, 7, 8];
        let workload = half_hits(&keys, 10, |index| index);
        let mut counts = [0; 10];
        for (query, answer) in workload.queries.iter().zip(&workload.answers) {
            assert_eq!(keys.binary_search(query).ok(), *answer);
            counts[*query as usize] += 1;
        }
        assert!([3, 9].iter().all(|&miss| usize::abs_diff(counts[miss], QUERIES / 4) < 3000));
    }
}
