"""Long work lets other threads run, stops at Ctrl-C, and survives a fork."""

import multiprocessing
import signal
import sys
import threading
import time

import numpy as np
import pytest
import succinct_dict as sd

SPREAD = np.random.default_rng(3).integers(2**40, size=100_000)


# Without optimisation, the first is stopped while it sorts, and the second while it encodes.
@pytest.mark.parametrize(("count", "arrange"), [(3_000_000, np.asarray), (1_000_000, np.sort)])
def test_ctrl_c_stops_a_build(count, arrange):
    keys = arrange(np.random.default_rng(4).integers(2**50, size=count))
    pressed = time.process_time() + 1

    def press():
        while time.process_time() < pressed:
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)

    def build_for_ever():
        threading.Thread(target=press).start()
        while True:
            sd.Set(keys, layout="exact", threads=2)

    # A shell starts its background jobs with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            build_for_ever()
    finally:
        signal.signal(signal.SIGINT, handler)
    # The rest of the build would take several times this much of the processor.
    stopped = time.process_time()
    assert stopped - pressed < 2
    time.sleep(0.3)
    assert time.process_time() - stopped < 0.1


def test_other_threads_run_during_a_query():
    s, started, answered, seen = sd.Set(SPREAD[:999]), threading.Event(), [], []

    def watch():
        started.wait()
        seen.append(len(answered))

    # With so long an interval, the other thread runs only where the lock is given up.
    interval, watcher = sys.getswitchinterval(), threading.Thread(target=watch)
    watcher.start()
    sys.setswitchinterval(999)
    try:
        started.set()
        while not seen and len(answered) < 100:
            answered.append(s._core.contains(SPREAD))
    finally:
        sys.setswitchinterval(interval)
    watcher.join()
    assert seen[0] < 100


def build_and_ask(path):
    assert sd.Set(SPREAD[:40_000], threads=2) == sd.open(path)


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_builds_and_opens(tmp_path):
    sd.Set(SPREAD[:40_000]).save(tmp_path / "s")
    worker = multiprocessing.get_context("fork").Process(
        target=build_and_ask, args=[tmp_path / "s"], daemon=True
    )
    worker.start()
    worker.join(120)
    assert worker.exitcode == 0
