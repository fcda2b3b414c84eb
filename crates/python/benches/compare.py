"""Races `succinct_dict.Set` against what Python users have, and prints Markdown.

`cargo xtask python --bench` runs this, and puts the output in docs/benchmarks.md, which has the
method. The targets go to standard error.
"""

import argparse
import gc
import os
import platform
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np
import pandas as pd
import pyroaring
import succinct_dict as sd

ROUNDS = 7
ARRAY_QUERIES = 1_000_000
SINGLE_QUERIES = 200_000
OURS, SORTED, ISIN = "`succinct_dict.Set`", "sorted array, `np.searchsorted`", "`np.isin`"
PANDAS, ROARING, BUILTIN = "`pandas.Index.get_indexer`", "pyroaring", "`set`"
UNSORTED = "the same, on an unsorted index"

# Freeing a `set` of 10^8 keys takes a minute, so the entrants stay until the process ends.
KEPT = []


@dataclass
class Entrant:
    name: str
    nbytes: int
    # The call that is timed, and what makes a mask of its result.
    ask: Callable
    as_mask: Callable = lambda result, queries: result
    # What `x in` is asked of.
    container: object = None


def entrants(keys):
    ours, index, builtin = sd.Set(keys), pd.Index(keys), set(keys.tolist())
    # pandas builds a hash table for a sorted index only when it is asked for enough of its keys.
    index.get_indexer(np.random.default_rng(0).choice(keys, ARRAY_QUERIES))
    unsorted = pd.Index(np.random.default_rng(0).permutation(keys))
    unsorted.get_indexer(keys[:ARRAY_QUERIES])
    roaring = (pyroaring.BitMap if keys.dtype == np.uint32 else pyroaring.BitMap64)()
    for start in range(0, keys.size, ARRAY_QUERIES):
        roaring.update(keys[start : start + ARRAY_QUERIES].tolist())
    roaring.run_optimize()
    objects = keys.size * sys.getsizeof(int(keys[keys.size // 2]))

    def looping(container):
        return lambda queries: np.fromiter(map(container.__contains__, queries.tolist()), bool)

    def is_at(places, queries):
        return keys.take(places, mode="clip") == queries

    def is_found(places, queries):
        return places >= 0

    return [
        Entrant(OURS, ours.nbytes, ours.contains, container=ours),
        Entrant(SORTED, keys.nbytes, keys.searchsorted, is_at),
        Entrant(ISIN, keys.nbytes, lambda queries: np.isin(queries, keys, assume_unique=True)),
        Entrant(PANDAS, index.memory_usage(), index.get_indexer, is_at, index),
        Entrant(UNSORTED, unsorted.memory_usage(), unsorted.get_indexer, is_found),
        Entrant(ROARING, len(roaring.serialize()), looping(roaring), container=roaring),
        Entrant(BUILTIN, sys.getsizeof(builtin) + objects, looping(builtin), container=builtin),
    ]


def distinct(numbers):
    numbers.sort()
    return numbers[np.append(True, numbers[1:] != numbers[:-1])]


def draw_queries(random, keys, universe):
    """Distinct queries in random order, half of them keys, and which are."""
    half = min(ARRAY_QUERIES // 2, keys.size)
    others = distinct(random.integers(universe, size=half, dtype=keys.dtype))
    others = others[keys.take(keys.searchsorted(others), mode="clip") != others]
    queries = np.concatenate([random.choice(keys, half, replace=False), others])
    order = random.permutation(queries.size)
    return queries[order], order < half


def count_found(container, queries):
    found = 0
    for query in queries:
        found += query in container
    return found


def timed(call, *arguments):
    """The result, and the nanoseconds for each query. An untimed call warms the caches."""
    *fixed, queries = arguments
    call(*fixed, queries[: len(queries) // 10])
    start = time.perf_counter_ns()
    result = call(*fixed, queries[len(queries) // 10 :])
    return result, (time.perf_counter_ns() - start) / (len(queries) - len(queries) // 10)


def race(field, keys, universe, random):
    """The size of each entrant, and its median time on an array and on single queries."""
    arrays, singles = {it.name: [] for it in field}, {it.name: [] for it in field}
    for _ in range(ROUNDS):
        queries, truth = draw_queries(random, keys, universe)
        few, warm = queries[:SINGLE_QUERIES].tolist(), len(truth) // 10
        for it in field:
            result, lap = timed(it.ask, queries)
            assert np.array_equal(it.as_mask(result, queries[warm:]), truth[warm:]), it.name
            arrays[it.name].append(lap)
        for it in field:
            if it.container is not None:
                found, lap = timed(count_found, it.container, few)
                assert found == truth[len(few) // 10 : len(few)].sum(), it.name
                singles[it.name].append(lap)
    medians = [
        {name: statistics.median(laps) for name, laps in times.items() if laps}
        for times in (arrays, singles)
    ]
    return {it.name: 8 * it.nbytes / keys.size for it in field}, *medians


def report(exponent):
    """Prints the table for 10^exponent keys, and returns its rows of targets."""
    bits, dtype = (32, np.uint32) if exponent <= 7 else (40, np.uint64)
    random, count = np.random.default_rng(exponent), 10**exponent
    keys = distinct(random.integers(2**bits, size=count + count // 100, dtype=dtype))
    keys = np.delete(keys, random.choice(keys.size, keys.size - count, replace=False))
    field = entrants(keys)
    KEPT.append(field)
    sizes, arrays, singles = race(field, keys, 2**bits, random)
    print(f"| n = 10^{exponent}, U = 2^{bits} | bits a key | in an array, ns | `x in s`, ns |")
    print("|---|--:|--:|--:|")
    for name, size in sizes.items():
        single = f"{singles[name]:.0f}" if name in singles else ""
        print(f"| {name} | {size:.2f} | {arrays[name]:.1f} | {single} |")
    print()
    smallest = min(sizes[name] for name in (SORTED, PANDAS, ROARING))
    targets = [
        ("size ÷ the smallest peer's", sizes[OURS] / smallest, "<", 1),
        ("`contains` ÷ `np.searchsorted`", arrays[OURS] / arrays[SORTED], "≤", 0.2),
        ("`contains` ÷ pandas", arrays[OURS] / min(arrays[PANDAS], arrays[UNSORTED]), "<", 1),
        ("`x in s` ÷ pyroaring", singles[OURS] / singles[ROARING], "≤", 2),
    ]
    return [(f"n = 10^{exponent}: {figure}", *rest) for figure, *rest in targets]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("exponents", nargs="*", type=int, default=[6, 8], help="lg10 of each n")
    exponents = parser.parse_args().exponents
    gc.disable()
    peers = ", ".join(f"{name} {version(name)}" for name in ("numpy", "pandas", "pyroaring"))
    print(f"With Python {platform.python_version()}, {peers}.\n")
    targets = [row for exponent in exponents for row in report(exponent)]
    for figure, ratio, relation, bound in targets:
        met = ratio < bound or (relation == "≤" and ratio == bound)
        verdict = "met" if met else "MISSED"
        print(f"{figure}: {ratio:.2f}, target {relation} {bound}: {verdict}", file=sys.stderr)
    sys.stdout.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
