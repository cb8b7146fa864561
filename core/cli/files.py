"""The files that a command reads its day from, and those it is about to write."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from core.cli.console import warn
from core.model.day import Day
from core.model.errors import InputError
from core.sheets.workbook import read_draft


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a day workbook")


def read_day_arguments(arguments: argparse.Namespace) -> Day:
    """The day that the arguments name. Prints its warnings, and raises InputError with all its problems."""
    draft = read_draft(arguments.files[0])
    draft.check()
    warn(draft.warnings)
    return draft.accepted()


def check_outputs(outputs: Sequence[Path | None], inputs: Sequence[Path]) -> None:
    """Refuses now what could not be written after a long run, or would overwrite an input."""
    targets = [path for path in outputs if path is not None]
    if len({path.resolve() for path in targets}) < len(targets):
        raise InputError("Two of the files to write have the same name.")
    for path in targets:
        folder = path.resolve().parent
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise InputError(f"{path} is an input, and would be overwritten. Choose another name.")
        if path.is_dir():
            raise InputError(f"{path} cannot be written: that name is a folder.")
        if not folder.is_dir():
            raise InputError(f"{path} cannot be written: its folder does not exist.")
        if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
            raise InputError(f"{path} cannot be written: it or its folder is read-only.")


def workbook_path(text: str) -> Path:
    """For argparse: the name of a workbook to write."""
    if not text.lower().endswith(".xlsx"):
        raise argparse.ArgumentTypeError(f"'{text}' must end in .xlsx")
    return Path(text)
