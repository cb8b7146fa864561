"""The command line. Each command is a module here with `configure(parser)` and `run(arguments) -> int`."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module, metadata
from pathlib import Path

from core.cli.console import ExitStatus, log_fault, prepare_streams, say
from core.folders import language_folders
from core.model.errors import InputError, LeewayError, OutputError
from core.model.messages import Message, tr, use_language

COMMANDS = {
    "solve": ("core.cli.solve", "plan a day, and write the plan as a workbook or as JSON"),
    "sweep": ("core.cli.sweep", "plan one day for several extensions, rates or fleet sizes"),
    "study": ("core.cli.study", "rerun the experiments of the paper that Leeway follows"),
    "import": (
        "core.cli.importing",
        "turn your own lists of orders, vehicles and depots into a day workbook",
    ),
    "customers": ("core.cli.customers", "add to the customer list or update it, or write it out"),
    "roads": ("core.cli.roads", "find addresses and road times in an OpenStreetMap extract"),
    "postcodes": ("core.cli.postcodes", "add the full postcodes of Britain, the Netherlands or Canada"),
    "selftest": (
        "gui.shell.selftest",
        "check that the window, the solver and the export work on this computer",
    ),
}
"""Each command's module and summary. Only the module that is asked for is loaded."""


def is_command(arguments: Sequence[str]) -> bool:
    """False where the window is meant: with no arguments, or with files to open."""
    if not arguments:
        return False
    first = arguments[0]
    mistyped = first.isalpha() and not Path(first).exists()
    return first in COMMANDS or first == "-h" or first.startswith("--") or mistyped


def run(arguments: Sequence[str]) -> int:
    prepare_streams()
    use_language(language_folders())
    try:
        command = arguments[0] if arguments else ""
        with _solvers_starting() if command == "solve" else nullcontext():
            parsed = _parser(command).parse_args(arguments)
            return int(import_module(COMMANDS[parsed.command][0]).run(parsed))
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except (InputError, OutputError) as error:
        say(str(error))
        return ExitStatus.BAD_INPUT
    except LeewayError as error:
        say(str(error))
        return ExitStatus.FAULT
    except KeyboardInterrupt:
        say(tr("Interrupted."))
        return ExitStatus.INTERRUPTED
    except Exception as error:
        say(
            Message(
                "fault.own",
                "Leeway met a fault of its own and stopped. Your files are as they were. {details}",
                details=log_fault(error),
            )
        )
        return ExitStatus.FAULT


@contextmanager
def _solvers_starting() -> Iterator[None]:
    """They load while this process loads, and reads the day."""
    from core.solve.protocol.messages import Load
    from core.solve.runtime.pool import pool

    with pool.keeping():
        pool.load_ahead([Load(), Load()])
        yield


def _parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="leeway",
        description="Plans delivery routes, and the discounts that buy later windows.",
        epilog="With no command, 'leeway [FILE]' opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"Leeway {_version()}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (module, summary) in COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name == command:
            import_module(module).configure(subparser)
    return parser


def _version() -> str:
    try:
        return metadata.version("leeway-planner")
    except metadata.PackageNotFoundError:
        return "(run from source)"
