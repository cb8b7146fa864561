import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

from core import cli
from core.geo.addresses import Address
from core.geo.postcode_files import add_postcodes
from core.geo.postcodes import added_folder
from core.geo.rough_places import Locator
from core.io.importing.typed_places import placed_again, placed_by_town
from core.model.day import Day
from core.model.errors import InputError
from core.model.records import Customer

FORMATS = Path(__file__).parents[2] / "fixtures" / "formats"
FROME = Address("", "BA11 1ZZ", "Frome")


def line(country, code, latitude, longitude):
    return f"{country}\t{code}\tSomewhere\tShire\t\t\t\t\t\t{latitude}\t{longitude}\t6\n"


BRITISH = line("GB", "BA11 2ZZ", 51.24, -2.31) + line("GB", "BA11 1ZZ", 51.2345, -2.3456)


def written(tmp_path, text, name="GB_full.txt"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def point(address):
    return Locator([address]).locate(address).town.point


@pytest.mark.parametrize(
    ("country", "code", "town", "where"),
    [
        ("GB", "BA11 1ZZ", "Frome", (51.2345, -2.3456)),
        ("NL", "3811 ZZ", "Amersfoort", (52.1512, 5.3834)),
        ("CA", "M5V 9Z9", "Toronto", (43.6412, -79.3934)),
    ],
)
def test_the_command_adds_a_zip_file_as_downloaded(tmp_path, capsys, country, code, town, where):
    with zipfile.ZipFile(path := tmp_path / f"{country}_full.csv.zip", "w") as archive:
        archive.writestr("readme.txt", "Words. " * 100)
        archive.writestr(f"{country}_full.txt", line(country, code, *where))
    assert point(Address("", code, town)) != where
    assert cli.run(["postcodes", str(path)]) == 0
    assert f"{country} (1)" in capsys.readouterr().out
    assert point(Address("", code.lower(), town)) == point(Address(postcode=code)) == where


def test_an_open_day_moves_to_added_postcodes_and_other_codes_keep_their_district(tmp_path):
    orders = (Customer(id=code, postcode=code, town="Frome") for code in ("BA11 1ZZ", "BA11 9ZZ"))
    day = placed_by_town(Day(customers=tuple(orders)))
    add_postcodes(written(tmp_path, BRITISH + line("GB", "BA11 9ZZ", "", "")))
    moved, kept = placed_again(day).customers
    assert (moved.latitude, moved.approximate, kept) == (51.2345, True, day.customers[1])


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("GB.txt", line("GB", "BA11", 51.2, -2.3), "adds nothing"),
        ("DE.txt", line("DE", "10997", 52.5, 13.4), "adds nothing"),
        ("empty.txt", "", "adds nothing"),
        ("cut.txt", BRITISH + "GB\tBA11 3", "row 3"),
        ("orders.csv", "id,postcode\n", "row 1"),
        ("GB_full.csv.zip", "PK", "damaged or cut short"),
    ],
)
def test_a_wrong_file_is_refused_and_what_was_added_stays(tmp_path, name, text, words):
    add_postcodes(written(tmp_path, BRITISH))
    with pytest.raises(InputError, match=words):
        add_postcodes(written(tmp_path, text, name))
    assert point(FROME) == (51.2345, -2.3456)


def test_version_1_opens():
    shutil.copytree(FORMATS / "postcodes-1", added_folder())
    assert point(FROME) == (51.2345, -2.3456)


@pytest.mark.parametrize("fault", ["newer", "cut", "empty"])
def test_a_stored_file_that_cannot_be_used_is_named_and_passed_over(tmp_path, fault):
    add_postcodes(written(tmp_path, BRITISH))
    stored = added_folder() / "GB.npz"
    if fault == "newer":
        with np.load(stored) as data:
            arrays = dict(data)
        np.savez(stored, **arrays | {"version": 2})
    else:
        stored.write_bytes(stored.read_bytes()[: 300 * (fault == "cut")])
    assert Locator([]).unusable_files == [stored]
    assert point(FROME) == pytest.approx((51.228, -2.322), abs=0.002)
