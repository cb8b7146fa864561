import csv
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
import zxingcpp
from PIL import Image
from PySide6.QtCore import QDate, QLocale
from PySide6.QtPrintSupport import QPrintDialog

from core.io.workbook.files import write_day
from core.offers.answers import open_offers
from gui.printing.sheets import write_pdf
from tests.desk_days import HOSTILE, ROUTES, places_in, small_day, with_customer
from tests.gui.driving import choose, keys, notice, press, retype

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext reads the PDF back")


def pages_of(path):
    text = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def save_sheets(window, replies, folder, answer=lambda dialog: press(dialog, "Save…")):
    if open_offers(window.document.day, window.document.plan):
        replies.press("Use it anyway")
    replies.then(answer)
    (folder / "sheets.pdf").unlink(missing_ok=True)
    replies.pick(folder / "sheets.pdf")
    choose(window, "Drivers' sheets as PDF…")
    return folder / "sheets.pdf"


@pytest.mark.parametrize(
    ("command", "name", "opening"),
    [
        ("Stops as CSV…", "stops.csv", b"\xef\xbb\xbfvehicle"),
        ("Routes as GPX…", "routes.gpx", b"<?xml"),
        ("Routes as GeoJSON…", "routes.geojson", b'{"type": "FeatureCollection"'),
    ],
)
def test_each_format_is_exported(planned, replies, tmp_path, command, name, opening):
    replies.pick(tmp_path / name)
    choose(planned, command)
    assert (tmp_path / name).read_bytes().startswith(opening)
    assert name in notice(planned)


def test_csv_follows_a_locale_of_decimal_commas(window, replies, tmp_path):
    QLocale.setDefault(QLocale("de_DE"))
    day = with_customer(small_day(), "A", name="No. 1.5", latitude=52.125)
    window.document.open(day, "Monday", None, ROUTES)
    replies.pick(tmp_path / "stops.csv")
    choose(window, "Stops as CSV…")
    first, *_ = csv.DictReader((tmp_path / "stops.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
    assert (first["name"], first["latitude"]) == ("No. 1.5", "52,1250")


@needs_poppler
def test_each_driver_gets_a_sheet_with_stops_and_notes(window, replies, tmp_path):
    window.document.open(with_customer(small_day(), "D", notes=HOSTILE), "Monday", None, ROUTES)
    save_sheets(window, replies, tmp_path)
    first, second = pages_of(tmp_path / "sheets.pdf")
    assert "Tightest stop: B · Clinic" in first
    assert first.index("(A)") < first.index("Ring twice") < first.index("Clinic (B)") < first.index("School")
    assert "Hotel" not in first
    assert HOSTILE[:-1] in second


@needs_poppler
def test_a_long_route_runs_on_to_more_pages(window, replies, tmp_path):
    orders = tuple(
        replace(small_day().customer["F"], id=f"K{n:02}", loads={}, service=1.0, notes=f"a\nb\nend{n:02}")
        for n in range(70)
    )
    window.document.open(
        replace(small_day(), customers=orders), "Monday", None, {"van-1": [each.id for each in orders]}
    )
    save_sheets(window, replies, tmp_path)
    pages = pages_of(tmp_path / "sheets.pdf")
    loading = " ".join(page for page in pages if "Loading list" in page)
    assert sorted((each.id for each in orders), key=loading.index) == [each.id for each in orders[::-1]]
    pages = [page for page in pages if "Window" in page]
    assert len(pages) > 1
    assert all(f"end{each.id[1:]}" in page for page in pages for each in orders if f"({each.id})" in page)
    assert all(" ".join(pages).count(f"({each.id})") == 1 for each in orders)


@needs_poppler
def test_printing_goes_to_the_chosen_printer(planned, replies, tmp_path):
    def print_to_a_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.done(QPrintDialog.DialogCode.Accepted)

    replies.press("Use it anyway", "Print…")
    replies.then(print_to_a_file)
    keys(planned, "Ctrl+P")
    assert len(pages_of(tmp_path / "printed.pdf")) == 2


def test_an_export_never_replaces_the_day_itself(window, replies, tmp_path):
    write_day(small_day(), path := tmp_path / "day.xlsx", ROUTES)
    before = path.read_bytes()
    window.files.open([path])
    replies.press("OK")
    assert not window.exports.workbook(path)
    assert path.read_bytes() == before


@needs_poppler
def test_a_sheet_has_the_break_the_reload_the_pickups_and_every_window(working, replies, tmp_path):
    save_sheets(working, replies, tmp_path)
    first, second = pages_of(tmp_path / "sheets.pdf")
    in_order = (
        "07:30 Trip 1 Leave Utrecht. Load 350 kg",
        "08:40–09:30 if accepted",
        "10:40 Trip 2 Reload at Utrecht, and leave at 11:00. Load 100 kg",
        "12:00 Break 30 min, until 12:30.",
        "10:00–10:10, 13:00–14:00",
        "Deliver 100 kg Collect 30 kg",
    )
    assert sorted(in_order, key=first.index) == list(in_order)
    assert second.index("Collect 100 kg for E") < second.index("Deliver 100 kg from D")


@needs_poppler
def test_the_chosen_drivers_get_sheets_with_their_names_and_the_date(planned, replies, tmp_path):
    def only_the_second(dialog):
        dialog.boxes["van-1"].click()
        retype(dialog.drivers["van-2"], "Bo Maes")
        dialog.date.setDate(QDate(2026, 12, 23))
        press(dialog, "Save…")

    [page] = pages_of(save_sheets(planned, replies, tmp_path, only_the_second))
    assert page.startswith("van-2 · Bo Maes Wednesday 2026-12-23")
    assert planned.document.day.fleet["van-2"].drivers == {"van-1": "", "van-2": "Bo Maes", "van-3": ""}
    assert not planned.document.draft.out_of_date

    planned.document.open(small_day(), "Tuesday", None, ROUTES)
    assert "van-2 · Bo Maes" in pages_of(save_sheets(planned, replies, tmp_path))[1]


@needs_poppler
def test_the_printed_codes_lead_to_every_stop_in_order(window, replies, tmp_path):
    roomy = replace(small_day().vehicles[0], capacities={})
    orders = tuple(replace(each, earliest=None, latest=None) for each in small_day().customers)
    day = replace(small_day(), customers=orders, vehicles=(roomy,))
    window.document.open(day, "Monday", None, {"van-1": "FEDCBA"})
    sheets = save_sheets(window, replies, tmp_path)
    subprocess.run(["pdftoppm", "-r", "150", "-gray", "-singlefile", sheets, tmp_path / "page"], check=True)
    with Image.open(tmp_path / "page.pgm") as page:
        codes = sorted(zxingcpp.read_barcodes(page), key=lambda code: code.position.top_left.x)
    places = [(each.latitude, each.longitude) for each in (*orders[::-1], *day.depots)]
    assert [places_in(code.text) for code in codes] == [places[:4], places[4:]]


@pytest.mark.parametrize("command", ["Print drivers' sheets…", "Pages for drivers' phones…"])
def test_a_plan_that_rests_on_an_open_offer_is_not_handed_over_unremarked(planned, replies, command):
    replies.press("Cancel")
    choose(planned, command)
    assert "1 offer that is not accepted yet" in replies.texts[0] and "Clinic" in replies.texts[0]


def test_each_driver_gets_a_page_for_the_phone(window, replies, tmp_path):
    window.document.open(with_customer(small_day(), "B", latest=700.0), "Monday", None, ROUTES)
    (folder := tmp_path / "phones").mkdir()
    replies.press("Save…")
    replies.pick(folder)
    choose(window, "Pages for drivers' phones…")
    date = window.document.day.settings.date
    assert sorted(each.name for each in folder.iterdir()) == [f"{date} van-1.html", f"{date} van-2.html"]


def test_long_sheets_are_painted_in_a_new_thread_with_no_warning_from_qt(planned, qtlog, tmp_path):
    document = planned.document
    day = document.day
    wordy = replace(day, customers=tuple(replace(each, notes="Ring twice. " * 300) for each in day.customers))
    assert document.edit_day("Notes", wordy)
    arguments = (tmp_path / "sheets.pdf", "Day", document.draft, document.plan.routes, document.route_lines)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(write_pdf, *arguments).result()
    assert not [each.message for each in qtlog.records if "Timer" in each.message]
