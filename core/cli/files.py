"""The files that a command reads its day from, and those it is about to write."""

import argparse
import datetime as dt
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from core.cli.console import ProgressLine, warn
from core.io.importing.depots import NO_START
from core.io.importing.gaps import Gap
from core.io.importing.importer import Importer, lacks_fleet
from core.io.importing.mapping import instruction_for, spelled
from core.io.importing.questions import Answer, Question
from core.io.importing.remarks import LIST_ALONE
from core.io.importing.skipping import is_skipping
from core.io.workbook.assembly import Reading
from core.model.day import Day
from core.model.errors import Finding, InputError
from core.model.messages import Message, joined, tr
from core.notation.columns import CUSTOMERS

_GIVE_A_DEPOT = Message("flag.depot", 'A depot can be given as in --fill "depot=50.85, 4.35".')
_ADVICE = {
    NO_START.kind: _GIVE_A_DEPOT,
    LIST_ALONE.kind: Message(
        "flag.list-alone",
        "Keep it with 'leeway customers', give orders with it, or add --as-orders to visit every row.",
    ),
    "import.date-by-habit": Message("flag.date", "--date settles it."),
}


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a day workbook, or your own lists of orders, customers, vehicles and depots",
    )
    add = add_list_arguments(parser).add_argument
    add(
        "--only",
        type=_choice,
        action="append",
        default=[],
        metavar='"COLUMN=VALUE"',
        help="take one day from a file of several; 'sheet=NAME' takes one sheet",
    )
    add(
        "--keep",
        action="append",
        default=[],
        metavar="ID",
        help="plan a row that would be skipped, like a cancelled order; 'row 7' names one with no id",
    )
    add(
        "--fill",
        type=_choice,
        action="append",
        default=[],
        metavar='"our column=VALUE"',
        help="give empty cells a value, like 'service min=5', 'cost per km=0.3' or 'depot=50.85, 4.35'",
    )
    add(
        "--date",
        type=_date,
        metavar="2027-01-04",
        help="the day's date, whatever the files say; with no orders, plan its standing orders",
    )
    add("--as-orders", action="store_true", help="visit every row of what looks like a customer list")


def add_list_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("for your own lists")
    group.add_argument(
        "--map",
        type=_mapping,
        action="append",
        default=[],
        metavar='"THEIR HEADER=our column"',
        help="say what a column is, like 'Ref=id', 'From=earliest as minutes' or 'Weight=unused'",
    )
    group.add_argument(
        "--encoding",
        default="",
        metavar="NAME",
        help="of text files, like cp1250; default: found from the text",
    )
    return group


def read_day_arguments(arguments: argparse.Namespace) -> Day:
    return read_draft_arguments(arguments).day


def read_draft_arguments(arguments: argparse.Namespace, to_plan: bool = True) -> Reading:
    """What the arguments name. Prints its warnings, and raises InputError with all its problems.

    A day `to_plan` must have a fleet, and gets road times if a map is chosen.
    """
    if not (arguments.files or arguments.date):
        raise InputError(Message("flag.no-files", "Give a FILE, or --date for a day of standing orders."))
    if len(dict(arguments.only)) < len(arguments.only):
        raise InputError(
            Message("flag.only-twice", "--only names the same column twice. Give each column one value.")
        )
    with ProgressLine(quiet_in_logs=True) as line:

        def progress(doing: str, share: float | None) -> None:
            line.update(tr(doing) if share is None else f"{tr(doing)}: {share:.0%}")

        importer = Importer.of_files(
            arguments.files,
            dict(arguments.map),
            dict(arguments.only),
            arguments.encoding,
            progress,
            CUSTOMERS if arguments.as_orders else None,
        )
        if arguments.date:
            importer.set_date(arguments.date)
        for name in arguments.keep:
            importer.keep(name)
        for name, text in arguments.fill:
            importer.fill(name, text)
        reading = importer.draft(to_plan, progress)
    warn(with_flags(importer, reading.warnings))
    warn(map(_with_fill, () if reading.problems else importer.gaps(reading)))
    if to_plan and not reading.problems and (lacking := lacks_fleet(reading)):
        message = Message(
            "command.no-fleet",
            "The day has no {lacking}. Give a file or a sheet that lists them.",
            lacking=lacking,
        )
        advice = _GIVE_A_DEPOT if not reading.rows["Depots"] else ""
        reading.problems.append(
            Finding(joined(message, advice), arguments.files[0].name if arguments.files else "")
        )
    refuse_problems(importer, reading)
    return reading


def refuse_problems(importer: Importer, reading: Reading) -> None:
    """Raises InputError with all of them, and the flags that would answer them."""
    if reading.problems:
        ways = _ways_to_answer(importer) if reading.rows else ()
        raise InputError([*with_flags(importer, reading.problems), *ways])


def with_flags(importer: Importer, findings: Sequence[Finding]) -> list[Finding]:
    ways = {question.finding: _ways_to_settle(question) for question in importer.questions()}
    return [_with_flags(each, ways) for each in findings]


def _with_flags(finding: Finding, ways: Mapping[Finding, str]) -> Finding:
    advice = _ADVICE.get(finding.kind) or ways.get(finding, "")
    if is_skipping(finding):
        advice = Message("flag.keep", 'To plan it, add --keep "row {row}".', row=finding.row)
    return replace(finding, message=joined(finding.message, advice)) if advice else finding


def _ways_to_settle(question: Question) -> Message:
    def flags(answer: Answer) -> str:
        return " ".join(f'--map "{column.header}={ours}"' for column, ours in answer.mapping.items())

    ways = [
        Message("flag.way", "{flags} ({meaning})", flags=flags(e), meaning=e.label) for e in question.answers
    ]
    return Message("flag.answer", "Answer with {ways:or}.", ways=ways)


def _with_fill(gap: Gap) -> Finding:
    advice = Message(
        "flag.fill",
        'Give it as in --fill "{name}={example}".',
        name=gap.columns[0].header,
        example=gap.example,
    )
    return replace(gap.finding, message=joined(gap.finding.message, advice))


def _ways_to_answer(importer: Importer) -> Iterator[Finding]:
    for column, doubt in importer.doubts():
        given = f"{column.header}={instruction_for(column)}"
        ways = (f'--map "{given} as {spelled(reading)}"' for reading in doubt.readings)
        yield Finding(Message("flag.say-which", "Say which with {ways:or}.", ways=list(ways)))


def check_outputs(outputs: Sequence[Path | None], inputs: Sequence[Path]) -> None:
    """Refuses now what could not be written after a long run, or would overwrite an input."""
    targets = [path for path in outputs if path is not None]
    if len({path.resolve() for path in targets}) < len(targets):
        raise InputError(Message("output.same-name", "Two of the files to write have the same name."))
    for path in targets:
        folder = path.resolve().parent
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise InputError(
                Message(
                    "output.is-input",
                    "{path} is an input, and would be overwritten. Choose another name.",
                    path=str(path),
                )
            )
        if path.is_dir():
            raise InputError(
                Message(
                    "output.is-folder", "{path} cannot be written: that name is a folder.", path=str(path)
                )
            )
        if not folder.is_dir():
            raise InputError(
                Message(
                    "output.no-folder", "{path} cannot be written: its folder does not exist.", path=str(path)
                )
            )
        if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
            raise InputError(
                Message(
                    "output.read-only",
                    "{path} cannot be written: it or its folder is read-only.",
                    path=str(path),
                )
            )


def workbook_path(text: str) -> Path:
    """For argparse: the name of a workbook to write."""
    if not text.lower().endswith(".xlsx"):
        raise argparse.ArgumentTypeError(f"'{text}' must end in .xlsx")
    return Path(text)


def _date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' must be a date like 2027-01-04") from None


def _mapping(text: str) -> tuple[str, str]:
    header, equals, column = text.rpartition("=")
    if not equals or not header.strip():
        raise argparse.ArgumentTypeError(f"'{text}' must be like \"THEIR HEADER=our column\"")
    return header.strip(), column.strip()


def _choice(text: str) -> tuple[str, str]:
    header, equals, value = text.partition("=")
    if not equals or not header.strip():
        raise argparse.ArgumentTypeError(f"'{text}' must be like \"COLUMN=VALUE\"")
    return header.strip(), value.strip()
