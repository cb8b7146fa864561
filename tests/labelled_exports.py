"""Exports with model-labelled right values, and how the importer fares on each.

They were written by a model that had not seen Leeway's word lists, after the import templates and API fields
of shops, ERPs and planners. All rows are invented. `python -m tests.labelled_exports FOLDER` prints a score.
"""

import json
import math
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from core.io.importing import Importer
from core.model.errors import InputError
from core.notation.cells import folded
from core.notation.columns import CUSTOMERS, VEHICLES
from core.notation.numbers import conversion
from tests.sheet_files import POINT, text_file

QUESTIONS = ("question.", "import.several-days", "cell.ambiguous", "text.which-encoding")
_ONLY_IF_LABELLED = {"id", "name", "latitude", "longitude", "start depot", "end depot"}
_UNLABELLED = {
    "address",
    "postcode",
    "town",
    "approximate",
    "phone",
    "email",
    "notes",
    "max extension min",
    "driver name",
    "customer",
    "value",
}


def outcome(path, label, folder, mapping=None):
    """`right`, `asked`, `misread` or `refused`, and the details."""
    try:
        reading = Importer.of_files([path, *_companions(label, folder)], mapping).draft(on_map=False)
        day = reading.accepted()
    except InputError as error:
        is_asked = any(each.kind.startswith(QUESTIONS) for each in error.findings)
        return "asked" if is_asked else "refused", [str(each) for each in error.findings]
    layout, records = (CUSTOMERS, day.customers) if label["kind"] == "orders" else (VEHICLES, day.vehicles)
    if len(records) != len(label["rows"]):
        return "misread", [
            f"rows {[each.id for each in records]}, and left out should be {label['left out']}"
        ]
    faults = [
        f"{record.id}: {fault}"
        for record, row in zip(records, label["rows"], strict=True)
        for fault in _differences(layout, record, row, label["unscored"], day)
    ]
    return "misread" if faults else "right", faults


def _companions(label, folder):
    """A list of orders is read alone. A fleet gets an order, and the depots that it names."""
    if label["kind"] == "orders":
        return []
    named = {row.get(end) for row in label["rows"] for end in ("start depot", "end depot")} - {None, "none"}
    depots = [["depot", *POINT[1:]], *([name, 50, 5] for name in sorted(named) or ["yard"])]
    orders = [["order", *POINT[1:]], ["a", 50.1, 5.1]]
    return [text_file(folder / "orders.csv", orders, ";"), text_file(folder / "depots.csv", depots, ";")]


def _differences(layout, record, row, unscored, day):
    for column in layout.columns:
        header, found = column.header, getattr(record, column.field)
        if column.unit is not None:
            yield from _amount_differences(header, found, row, unscored)
        elif header == "town" and header in row:
            if folded(row[header]) not in folded(f"{record.town} {record.address}"):
                yield f"town {record.town!r}, not {row[header]!r}"
        elif header not in {*unscored, *_UNLABELLED} and (header in row or header not in _ONLY_IF_LABELLED):
            if header == "end depot":
                found = found or record.start_depot
            right = column.parse(str(row[header])) if isinstance(row.get(header), str) else row.get(header)
            if header == "break after hours" and right is None and record.break_minutes:
                right = 6  # The labels say what the file does, and an import adds this.
            if not _agree(header, found, column.blank if right is None else right):
                yield f"{header} {found!r}, not {right!r}"


def _agree(header, found, right):
    if header == "priority":
        return (found or "normal") == (right or "normal")
    if isinstance(found, frozenset):
        return set(map(folded, found)) == set(map(folded, right))
    if isinstance(found, float | int) and isinstance(right, float | int):
        return math.isclose(found, right, rel_tol=1e-3 * header.startswith(("cost", "max")), abs_tol=1e-4)
    return found == right or (header.startswith("earliest") and not found and not right)


def _amount_differences(family, found, row, unscored):
    """Weights and volumes are compared in kg and m3. Things that are counted may go by any name."""

    def measured(amounts):
        for unit, amount in amounts.items():
            base = next((each for each in ("kg", "m3") if conversion(unit, each)), "count")
            if amount and f"{family} {unit}" not in unscored:
                yield base, amount * (conversion(unit, base) or 1)

    labelled = {key.partition(" ")[2]: value for key, value in row.items() if key.split()[0] == family}
    spare = sorted(measured(found))
    for base, amount in measured(labelled):
        same = [each for each in spare if each[0] == base and math.isclose(each[1], amount, rel_tol=2e-3)]
        if same:
            spare.remove(same[0])
        else:
            yield f"{family} {dict(found)}, not {labelled}"
            return
    kin = {family, "load"} if family == "pickup" else {family}
    excused = {each.partition(" ")[2] for each in unscored if each.split()[0] in kin}
    if any(
        (base if base != "count" else next(iter(excused - {"kg", "m3"}), "")) not in excused
        for base, _ in spare
    ):
        yield f"{family} {dict(found)}, not {labelled}"


def labelled_in(folder):
    for path in sorted(folder.iterdir()):
        if path.suffix != ".json":
            yield path, json.loads(path.with_suffix(".json").read_text("utf-8"))


if __name__ == "__main__":
    score = Counter()
    with TemporaryDirectory() as scratch:
        for path, label in labelled_in(Path(sys.argv[1])):
            verdict, details = outcome(path, label, Path(scratch))
            score[verdict] += 1
            if verdict != "right":
                print(path.name, verdict, *(f"\n    {each[:260]}" for each in details[:4]))
    print(dict(score))
