"""Files: those of `sdict`, mapped ones, pickles and damaged ones."""

import contextlib
import json
import pickle
import sys
import zlib
from itertools import islice
from pathlib import Path

import pytest
import succinct_dict as sd
from conftest import REPOSITORY

COLUMNS = {
    "decimal": [3, 700, 2**100],
    "signed": [-100, 0, 5],
    "hex": [b"\xab" * 20, b"\xcd" * 20],
    "uuid": ["123e4567-e89b-12d3-a456-426614174000"],
    "ipv4": ["10.0.0.7", "192.0.2.1"],
    "ip": ["::1", "10.0.0.7"],
    "dna": ["ACGT", "TTGA"],
    "mac": ["00-00-5E-00-53-01"],
    "text": ["ant", "bee"],
}


@pytest.mark.parametrize("form", COLUMNS)
def test_the_files_are_those_of_sdict(form, layout, sdict, tmp_path):
    keys = COLUMNS[form]
    texts = [key.hex() if isinstance(key, bytes) else str(key) for key in keys]
    labels = ["zinc", "iron", "zinc"][: len(keys)]
    options = {"key_format": form, "layout": layout}
    pairs = [f"{text},{label}" for text, label in zip(texts, labels, strict=True)]
    for ours, lines in (sd.Set(keys, **options), texts), (sd.Map(keys, labels, **options), pairs):
        flags = ["--key-format", form, "--layout", layout, "--no-header"]
        sdict("build", "-", "-o", "theirs", *flags, text="\n".join(lines))
        ours.save(tmp_path / "ours")
        assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
        theirs = sd.open(tmp_path / "theirs")
        assert (type(theirs), theirs.key_format, theirs) == (type(ours), form, ours)
        assert all(key in theirs for key in keys)
        assert form == "text" or list(theirs) == keys
        assert theirs.stats() == json.loads(sdict("info", "--json", "ours"))


def test_numbers_that_sdict_puts_in_a_table_stay_numbers(sdict, tmp_path):
    truth = {key: 10**12 * (key % 3) for key in range(99)}
    sdict("build", "-", "-o", "m", text="".join(f"{k},{v}\n" for k, v in truth.items()))
    m = sd.open(tmp_path / "m")
    assert m.stats()["label_bits"] > 0
    assert (m, m[2]) == (truth, 2 * 10**12)


def test_a_set_of_long_runs_is_never_spelled_out(sdict, tmp_path):
    sdict("build", "-", "-o", "s", "--ranges", text=f"0..{2**63 + 5}")
    s = sd.open(tmp_path / "s")
    assert (s.rank(2**64), s.select(-1), next(reversed(s))) == (2**63 + 6, 2**63 + 5, 2**63 + 5)
    assert (s - [1]).range(0, 3).tolist() == [0, 2]
    assert "{0, 1, 2, 3, 4, ...}" in repr(s)
    with pytest.raises(MemoryError):
        s.range(0, 2**58)


def test_every_golden_file_opens_whole():
    paths = list((REPOSITORY / "crates/succinct-dict/tests/golden").glob("*.sdict"))
    assert len(paths) > 20
    for path in paths:
        opened = sd.open(path)
        assert opened.to_bytes()[8:-4] == path.read_bytes()[8:-4]
        first = list(islice(opened, 9))
        assert len(first) == min(9, opened.stats()["len"])
        assert all(item in opened for item in first[:2])
        assert repr(opened).startswith(type(opened).__name__)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_file_is_mapped_and_survives_its_replacement(tmp_path):
    path = tmp_path / "shared.sdict"
    sd.Set([1, 2]).save(path)
    s = sd.open(path)
    (line,) = [it for it in Path("/proc/self/maps").read_text().splitlines() if str(path) in it]
    assert " r--s " in line
    (s | [3]).save(str(path))
    assert (list(s), list(sd.open(path, verify=False))) == ([1, 2], [1, 2, 3])


def test_the_errors_of_the_system_name_the_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        sd.open(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="absent"):
        sd.Set().save(tmp_path / "absent/s")
    (tmp_path / "words").write_text("no dictionary at all")
    with pytest.raises(sd.FormatError, match="words: not a succinct-dict file"):
        sd.open(tmp_path / "words")


SAMPLES = [
    sd.Set([-5, 3, 700]),
    sd.Set([1, 2, 2**70], layout="exact"),
    sd.Map([3, 9, 27], ["a", "b", "cc"]),
    sd.Sequence(b"abracadabra", "las-vegas"),
]


@pytest.mark.parametrize("sample", SAMPLES, ids=repr)
def test_pickles_hold_the_file(sample):
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        copy = pickle.loads(pickle.dumps(sample, protocol))
        assert (type(copy), copy.to_bytes()) == (type(sample), sample.to_bytes())


def flipped(data):
    for bit in range(8 * len(data)):
        yield (int.from_bytes(data, "little") ^ 1 << bit).to_bytes(len(data), "little")


@pytest.mark.parametrize("sample", SAMPLES, ids=repr)
def test_damage_raises_and_never_panics(sample):
    data, opened = sample.to_bytes(), 0
    for damaged in (*flipped(data), *(data[:end] for end in range(len(data)))):
        with pytest.raises(sd.FormatError):
            sd.from_bytes(damaged)
    for body in flipped(data[:-4]):
        with contextlib.suppress(sd.FormatError):
            it = sd.from_bytes(body + zlib.crc32(body).to_bytes(4, "little"))
            opened += 1
            asks = [repr, lambda it: 3 in it, lambda it: next(reversed(it), None), type(it).verify]
            if not isinstance(it, sd.Sequence):
                asks += [lambda it: it.hash([3, 4]), lambda it: it.predecessor([3, 4])]
            for ask in asks:
                with contextlib.suppress(sd.FormatError, TypeError):
                    ask(it)
    assert opened > 0
