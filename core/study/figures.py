"""The paper's figures, drawn again. A bar reaches one standard deviation to each side of the mean."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from core.files import replacing
from core.study.design import TRACED_NODES
from core.study.tables import Tables

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#aa4499")
MARKERS = "osD^"
PANEL_INCHES = (4.4, 3.6)
AXIS_LABELS = {
    "cost reduction": "cost reduction, $",
    "fee saving %": "discounts, % of all fees earned",
    "fee saving of discounted %": "discounts, % of the discounted customers' fees",
}


def write_figures(tables: Tables, folder: Path) -> list[Path]:
    paths = []
    for name, figure in _figures(tables):
        paths.append(folder / f"{name}.png")
        with replacing(paths[-1]) as scratch:
            figure.savefig(scratch, dpi=110)
    return paths


def _figures(tables: Tables) -> Iterator[tuple[str, Figure]]:
    savings, effort = list(AXIS_LABELS), ["iterations", "seconds"]
    for name, title, table, across, series, legend, measures in (
        ("gamma", "Savings by γ", tables.by_gamma, "nodes", "gamma", "γ = {:g}", savings),
        ("max-extension", "Savings by δ̄", tables.by_max_hours, "nodes", "max hours", "δ̄ = {:g} h", savings),
        ("methods", "The methods, with 5 vehicles", tables.methods, "nodes", "method", "{}", effort),
        ("scaling", "bdd, from 5 to 25 vehicles", tables.scaling, "nodes", "", "", effort),
        ("fleet", "bdd at 81 nodes", tables.fleet, "vehicles", "", "", effort),
    ):
        if table.empty:
            continue
        figure, panels = _figure(title, len(measures))
        for axes, measure in zip(panels, measures, strict=True):
            groups = table.groupby(series, sort=False) if series else [("", table)]
            for number, (key, rows) in enumerate(groups):
                _error_bars(axes, rows, across, measure, number, legend.format(key))
            axes.set(xlabel=across, ylabel=AXIS_LABELS.get(measure, measure), xticks=table[across].unique())
            if series == "method":
                axes.set_yscale("log")
                axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
                axes.yaxis.set_major_formatter("{x:g}")
                axes.minorticks_off()
            else:
                axes.set_ylim(bottom=min(0.0, table[f"{measure} mean"].min()))
        if series:
            panels[0].legend(frameon=False)
        if table["time-out"].any():
            figure.supxlabel("A hollow point includes runs that the time limit cut off.", fontsize="small")
        yield name, figure
    if not tables.traces.empty:
        yield "traces", _traces(tables.traces)


def _figure(title: str, panels: int) -> tuple[Figure, list[Axes]]:
    width, height = PANEL_INCHES
    figure = Figure(figsize=(width * panels, height + 0.5), layout="constrained")
    figure.suptitle(title)
    row = list(figure.subplots(1, panels, squeeze=False)[0])
    for axes in row:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", color="#e4e4e4")
    return figure, row


def _error_bars(axes: Axes, rows: pd.DataFrame, across: str, measure: str, number: int, label: str) -> None:
    rows = rows.sort_values(across)
    x, mean, cut_off = rows[across], rows[f"{measure} mean"], rows["time-out"] > 0
    colour, marker = COLOURS[number], MARKERS[number]
    axes.errorbar(
        x, mean, rows[f"{measure} sd"].fillna(0), color=colour, marker=marker, capsize=3, label=label
    )
    axes.plot(x[cut_off], mean[cut_off], marker, color=colour, markerfacecolor="white", zorder=3)


def _traces(traces: pd.DataFrame) -> Figure:
    methods = traces.groupby("method", sort=False)
    figure, panels = _figure(
        f"The bounds at {TRACED_NODES} nodes and 5 vehicles, on the first day", len(methods)
    )
    for axes, (method, rows) in zip(panels, methods, strict=True):
        for bound, colour in zip(("upper bound", "lower bound"), COLOURS, strict=False):
            values = rows[bound].astype(float)
            axes.plot(rows["iteration"], values, ".-", drawstyle="steps-post", color=colour, label=bound)
        axes.set(title=method, xlabel="iteration", ylabel="cost, $")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    panels[0].legend(frameon=False)
    return figure
