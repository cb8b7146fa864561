"""The cache of compiled kernels heals itself, and numba's private classes are not needed."""

import os
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from core.model.day import Day
from core.model.errors import SolverError
from core.solve.problem.kernel_cache import fingerprint, kernel_folder
from core.solve.runtime import warming
from core.solve.runtime.cache_upkeep import compiled_parts, is_damaged, mark_compiled

ROOT = Path(__file__).parents[3]
is_warm, warm_up = partial(warming.is_warm, Day()), partial(warming.warm_up, day=Day())


@pytest.fixture(autouse=True)
def cache(monkeypatch, tmp_path):
    monkeypatch.setenv("LEEWAY_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(
        warming, "KERNEL_SETS", (warming._KernelSet("tiny", "tests.tiny_kernel:exercise", "search"),)
    )
    kernel_folder.cache_clear()
    yield tmp_path / "cache"
    kernel_folder.cache_clear()


def in_a_new_process(script):
    return subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True).stdout


def marked_files():
    (folder := kernel_folder() / "module").mkdir()
    for name in ("kernel.nbi", "kernel.1.nbc"):
        (folder / name).write_bytes(name.encode())
    mark_compiled("tiny")
    assert is_warm()
    return folder


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_truncated_file_is_compiled_again(suffix):
    warm_up()
    (file,) = kernel_folder().glob(f"*/*.{suffix}")
    file.write_bytes(file.read_bytes()[:100])
    assert not is_warm()
    warm_up()
    assert is_warm()
    assert in_a_new_process("from tests.tiny_kernel import exercise; print(exercise())").strip() == b"True"


@pytest.mark.parametrize("name", ["module/kernel.nbi", "module/kernel.1.nbc", "tiny.ready"])
@pytest.mark.parametrize("content", [None, b"", b"[]", bytes(12)])
def test_a_cache_with_a_lost_or_altered_file_is_not_warm(name, content):
    file = marked_files().parent / name
    file.unlink()
    if content is not None:
        file.write_bytes(content)
    assert not is_warm()
    assert is_damaged() == (name.endswith(".nbc") and content is not None)


def test_an_index_that_another_set_has_added_to_is_intact():
    (marked_files() / "kernel.nbi").write_bytes(b"two signatures")
    mark_compiled("tiny-ruled")
    assert compiled_parts() == {"tiny", "tiny-ruled"}


@pytest.mark.parametrize("blocked", [["LEEWAY_CACHE"], ["LEEWAY_CACHE", "LEEWAY_HOME"]])
def test_a_cache_folder_that_cannot_be_made_is_replaced(blocked, monkeypatch, tmp_path):
    (tmp_path / "a file").touch()
    for variable in blocked:
        monkeypatch.setenv(variable, str(tmp_path / "a file" / "folder"))
    warm_up()
    assert is_warm()


def test_a_cache_that_keeps_nothing_is_an_error(monkeypatch):
    monkeypatch.setattr(warming, "compiled_parts", set)
    monkeypatch.setattr(warming, "MOST_ATTEMPTS", 0)
    with pytest.raises(SolverError, match="could not keep its compiled code"):
        warm_up()


def test_another_processor_has_a_cache_of_its_own(monkeypatch):
    before = fingerprint(ROOT)
    with monkeypatch.context() as patch:
        patch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
        assert fingerprint(ROOT) != before
    for setting in ("NUMBA_CPU_NAME", "NUMBA_BOUNDSCHECK"):
        with monkeypatch.context() as patch:
            patch.setenv(setting, "another")
            assert fingerprint(ROOT) != before
    assert fingerprint(ROOT) == before


@pytest.mark.parametrize(
    ("days_idle", "kept"), [((30, 1, 2, 3), [0, 1, 2]), ((30, 1, 8, 9), [0, 1])], ids=["many", "old"]
)
def test_old_caches_go_unless_a_running_copy_uses_them(cache, days_idle, kept):
    folders = [cache / f"kernels-{number:016x}" for number in range(4)]
    for folder in (*folders, cache / "kernels-of-the-user"):
        folder.mkdir(parents=True)
    (folders[0] / f"{os.getppid()}.user").touch()
    for folder, days in zip(folders, days_idle, strict=True):
        os.utime(folder, (then := time.time() - days * 86_400, then))
    is_warm()
    assert [number for number, folder in enumerate(folders) if folder.exists()] == kept
    assert (cache / "kernels-of-the-user").exists()
    assert (kernel_folder() / f"{os.getpid()}.user").exists()


@pytest.mark.parametrize(
    ("module", "changes"),
    [("model/units.py", True), ("model/tariff.py", True), ("solve/mip/milp.py", False)],
)
def test_kernels_are_compiled_anew_when_a_module_that_they_draw_on_changes(module, changes, tmp_path):
    shutil.copytree(ROOT / "core", tmp_path / "core", ignore=shutil.ignore_patterns("__pycache__"))
    before, source = fingerprint(tmp_path), tmp_path / "core" / module
    source.write_bytes(source.read_bytes() + b"CHANGED = True\n")
    assert (fingerprint(tmp_path) != before) == changes


@pytest.mark.parametrize(
    "change", ["numba.__version__ = '9.0.0'", "sys.modules['core.solve.problem.quick_cache'] = None"]
)
def test_a_numba_that_the_patches_do_not_fit_compiles_and_caches_without_them(change):
    script = f"""
import sys, numba
{change}
from tests.tiny_kernel import exercise, sum_of_squares
classes = type(sum_of_squares._cache), numba.core.codegen.JITCPUCodegen._library_class
print(exercise(), *(each.__module__.partition(".")[0] for each in classes))
"""
    assert in_a_new_process(script).split() == [b"False", b"numba", b"numba"]
    assert in_a_new_process(script).split() == [b"True", b"numba", b"numba"]
