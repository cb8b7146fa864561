"""`leeway postcodes`: adds GeoNames' full postcode files, for the commands and the window alike."""

import argparse
from pathlib import Path

from core.cli.console import ExitStatus, show, warn
from core.geo.postcode_files import FULL_FILES, SOURCE, add_postcodes, added_in_words, unusable
from core.geo.postcodes import added_tables


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        type=Path,
        nargs="*",
        metavar="FILE",
        help=f"{', '.join(FULL_FILES.values())} from {SOURCE}, zipped or not; with none, lists what is added",
    )


def run(arguments: argparse.Namespace) -> int:
    for path in arguments.files:
        add_postcodes(path)
    warn([*map(unusable, added_tables()[1])])
    show(added_in_words())
    return ExitStatus.DONE
