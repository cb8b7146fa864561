import sys
import tomllib
from pathlib import Path

import highspy
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer import licences, run


def test_every_dependency_is_pinned_within_its_bounds():
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = run.CONSTRAINTS.read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    for wanted in map(Requirement, [*project["dependencies"], *project["optional-dependencies"]["bundle"]]):
        own = [each for pin in pins if pin.name == canonicalize_name(wanted.name) for each in pin.specifier]
        assert own, f"{wanted.name} is not pinned. See docs/installing.md."
        assert all(pin.operator == "==" and pin.version in wanted.specifier for pin in own), wanted


@pytest.mark.parametrize(
    ("machine", "release", "advice"), [("x86_64", "15.1", "Apple silicon"), ("arm64", "14.7", "macOS 15")]
)
def test_a_mac_without_wheels_is_told_why(monkeypatch, machine, release, advice):
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: "macosx-11.0-universal2")
    monkeypatch.setattr(run.platform, "machine", lambda: machine)
    monkeypatch.setattr(run.platform, "mac_ver", lambda: (release, (), machine))
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(SystemExit, match=advice):
        run.check_system()


def test_the_notices_of_what_highs_builds_on_are_passed_on():
    texts = dict(licences._packages({Path(highspy.__file__).resolve()}))
    (text,) = (text for title, text in texts.items() if title.startswith("highspy"))
    assert "Permission is hereby granted" in text and "pdqsort" in text
