"""What several files of tests need."""

import os
import subprocess
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[3]


@pytest.fixture(params=["blocked", "exact", "las-vegas"])
def layout(request):
    return request.param


@pytest.fixture
def sdict(tmp_path):
    """Runs the command line in the test's directory. `cargo xtask python` builds it."""
    program = os.environ.get("SDICT", REPOSITORY / "target/debug/sdict")

    def run(*arguments, text=None):
        done = subprocess.run(
            [program, *arguments], input=text, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
