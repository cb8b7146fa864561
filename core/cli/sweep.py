"""`leeway sweep`: one day, planned for several values of one parameter."""

import argparse

from core.cli.console import ExitStatus, ProgressLine, say_no_plan, show, stop_on_interrupt
from core.cli.files import add_day_arguments, check_outputs, read_day_arguments, workbook_path
from core.io.export.sweep_table import headers, sweep_rows, write_sweep
from core.model.day import Day
from core.model.messages import tr
from core.offers.sweep import PARAMETERS, SECONDS_PER_VALUE, SweepPoint, check_values, usual_values
from core.offers.sweeping import sweep
from core.solve.options import METHODS, Options


def configure(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    add = parser.add_argument
    add("--vary", choices=PARAMETERS, default="max-extension", help="default: %(default)s")
    add("--values", nargs="+", type=float, metavar="X", help="minutes, factors on the rates, or vehicles")
    add("-o", "--output", type=workbook_path, metavar="SWEEP.xlsx", help="write the table and its charts")
    add("--method", choices=METHODS, default=Options().method, help="default: %(default)s")
    add(
        "--time-limit",
        type=float,
        default=SECONDS_PER_VALUE,
        metavar="SECONDS",
        help="of each solve; default: %(default)g",
    )
    add("--seed", type=int, default=Options().seed, metavar="N", help="of the search; default: %(default)s")


def run(arguments: argparse.Namespace) -> int:
    options = Options(method=arguments.method, time_limit=arguments.time_limit, seed=arguments.seed)
    check_outputs([arguments.output], arguments.files)
    day, parameter = read_day_arguments(arguments), arguments.vary
    values = set(arguments.values or usual_values(day, parameter))
    check_values(parameter, values)
    points: list[SweepPoint] = []
    with stop_on_interrupt() as interrupted, ProgressLine() as line:
        line.update(_progress(0, len(values)))
        for point in sweep(day, parameter, values, options, interrupted):
            points.append(point)
            line.update(_progress(len(points), len(values)))
    if points:
        _show_table(day, parameter, points)
    if not any(point.result.plan for point in points):
        say_no_plan(interrupted())
        return ExitStatus.NO_PLAN
    if arguments.output:
        write_sweep(day, parameter, points, arguments.output)
    return ExitStatus.INTERRUPTED if interrupted() else ExitStatus.DONE


def _progress(done: int, total: int) -> str:
    return tr("{done} of {total} values are planned").format(done=done, total=total)


def _show_table(day: Day, parameter: str, points: list[SweepPoint]) -> None:
    lines = [headers(day, parameter), *([cell.text for cell in row] for row in sweep_rows(day, points))]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        show("  ".join(text.rjust(width) for text, width in zip(line, widths, strict=True)))
