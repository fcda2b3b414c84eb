"""The examples of the manual and of the docstrings, and Dask."""

import doctest
import inspect
import re

import psutil
import pytest
import succinct_dict as sd
from conftest import REPOSITORY
from distributed import Client, LocalCluster

GUIDE, DASK = (REPOSITORY / "docs/python.md").read_text().split("## Dask and Spark")
README = (REPOSITORY / "crates/python/README.md").read_text()
FRONT_PAGE = (REPOSITORY / "README.md").read_text()


def run_examples(text, **names):
    test = doctest.DocTestParser().get_doctest(re.sub("(?m)^```$", "", text), names, "", "", 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.DocTestRunner(optionflags=flags).run(test)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", [GUIDE, README, FRONT_PAGE], ids=["guide", "readme", "front"])
def test_the_pages(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_examples(page)


@pytest.mark.parametrize("owner", [sd, sd.Set, sd.Map, sd.Sequence])
def test_the_docstrings(owner):
    run_examples(owner.__doc__, **vars(sd))
    public = [name for name in dir(owner) if not name.startswith("_")]
    assert [name for name in public if not inspect.getdoc(getattr(owner, name))] == []


def test_the_dask_example_on_a_cluster_of_processes(tmp_path):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=tmp_path,
    )
    with cluster, Client(cluster) as client:
        run_examples(DASK, sd=sd)
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > 0
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [socket for process in processes for socket in process.net_connections()]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
