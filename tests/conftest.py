import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("LEEWAY_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture(scope="module")
def kept_solver_processes():
    """For a module of many short solves, each of which would wait for its processes to load."""
    from core.solve.runtime.pool import pool

    with pool.keeping():
        yield
