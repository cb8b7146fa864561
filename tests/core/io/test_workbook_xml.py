"""One workbook, however its XML is spelt."""

import datetime as dt
import shutil
from xml.etree import ElementTree

import pytest

from core.io.formats import read_grids
from core.io.formats.grids import UNSAVED_FORMULA, error_cell
from core.io.formats.xlsx_properties import authors, sheet_names
from core.io.importing import Importer
from core.notation.cells import Percentage
from tests.sheet_files import FIXTURES, HEADER, ORDERS, places_of, rewritten, workbook

SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def changed(change):
    def spell(xml):
        change(root := ElementTree.fromstring(xml))
        spelt = ElementTree.tostring(root)
        return spelt.replace(b"ns0:", b"").replace(b":ns0", b"")

    return spell


def without_references(*tags):
    return changed(
        lambda root: [each.attrib.pop("r") for tag in tags for each in root.iter(f"{{{MAIN}}}{tag}")]
    )


SPELLINGS = {
    "plain": lambda xml: xml,
    "no cell references": without_references("c"),
    "no row numbers": without_references("row"),
    "no references at all": without_references("row", "c"),
    "indented": changed(ElementTree.indent),
    "prefixed": lambda xml: ElementTree.tostring(ElementTree.fromstring(xml)),
    "single quotes": lambda xml: xml.replace(b'"', b"'"),
    "spaced": lambda xml: xml.replace(b" r=", b"\n\tr = ").replace(b" t=", b"\nt ="),
    "commented": lambda xml: xml.replace(
        b"<sheetData>", b'<sheetData><!--<c r="A1" t="e"><v>#N/A</v></c>-->'
    ),
    "character references": lambda xml: xml.replace(b"#N/A", b"&#35;N/A"),
}


@pytest.fixture(params=SPELLINGS)
def spell(request):
    return lambda path: rewritten(path, SHEET, SPELLINGS[request.param])


def test_what_calamine_misses_is_found(tmp_path, spell):
    def finish(book):
        sheet = book["List"]
        sheet["A2"].number_format, sheet["B2"].number_format, sheet["C2"].number_format = "0000", "0%", "h:mm"
        sheet.row_dimensions[3].hidden = True
        sheet.merge_cells("D2:D3")

    rows = [list("abcd"), [12, 0.7, -0.25, "both"], ["#N/A", "=1+1", "#REF!"], ["=2+2"]]
    (grid,) = read_grids(spell(workbook(tmp_path / "list.xlsx", {"List": rows}, finish)))
    assert grid.rows == {
        1: list("abcd"),
        2: ["0012", 0.7, dt.timedelta(hours=-6), "both"],
        3: [error_cell("#N/A"), UNSAVED_FORMULA, error_cell("#REF!"), "both"],
        4: [UNSAVED_FORMULA, "", "", ""],
    }
    assert isinstance(grid.rows[2][1], Percentage)
    assert [note.fields["first"] for note in grid.notes] == [3]


@pytest.mark.parametrize("error", ["#REF!", "#SPILL!"])
def test_error_cells_are_refused_by_row_and_column(tmp_path, spell, error):
    rows = [HEADER, ORDERS[0], [*ORDERS[1][:5], "#N/A", 5, "#REF!"]]
    path = workbook(tmp_path / "list.xlsx", {"List": rows})
    rewritten(path, SHEET, lambda xml: xml.replace(b"#REF!", error.encode()))
    problems = Importer.of_files([spell(path)]).draft().problems
    assert places_of(problems) == [(3, "Window to"), (3, "Weight (kg)")]
    assert [each.message.fields["shown"] for each in problems] == ["#N/A", error]


def test_a_formula_of_an_extension_belongs_to_no_cell(tmp_path):
    extension = b'<extLst><ext xmlns:xm="urn:x"><xm:f>A1</xm:f></ext></extLst></worksheet>'
    path = workbook(tmp_path / "list.xlsx", {"List": [["a", 1]]})
    (grid,) = read_grids(rewritten(path, SHEET, lambda xml: xml.replace(b"</worksheet>", extension)))
    assert grid.rows == {1: ["a", 1]}


@pytest.mark.parametrize("spelling", ["plain", "indented", "prefixed", "single quotes"])
def test_sheet_names_and_authors(tmp_path, spelling):
    path = workbook(tmp_path / "day.xlsx", {"Customers": [], "R&D": []})
    rewritten(path, "xl/workbook.xml", SPELLINGS[spelling])
    assert (sheet_names(path), authors(path)) == (["Customers", "R&D"], ("openpyxl", None))
    assert sheet_names(tmp_path / "absent.xlsx") == []


def test_an_error_in_an_ods_as_excel_marks_it(tmp_path):
    def as_excel(xml):
        root = ElementTree.fromstring(xml)
        for cell in root.iterfind(".//{*}table-cell"):
            if "error" in cell.attrib.values():
                cell.attrib = {"{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type": "error"}
        return ElementTree.tostring(root)

    path = shutil.copy(FIXTURES / "spreadsheets" / "error.ods", tmp_path / "error.ods")
    assert error_cell("#DIV/0!") in read_grids(rewritten(path, "content.xml", as_excel))[0].rows[2]


@pytest.mark.parametrize("prefix", ["ss", "x"])
def test_excel_2003s_xml(tmp_path, prefix):
    text = """<?xml version='1.0'?>
    <p:Workbook xmlns:p='urn:schemas-microsoft-com:office:spreadsheet'><p:Worksheet p:Name='List'><p:Table>
      <p:Row>
        <p:Cell><p:Data p:Type='String'><![CDATA[Fish & <Chips>]]></p:Data></p:Cell>
        <p:Cell><p:Data p:Type='Number'>5</p:Data><p:Comment><p:Data>Why?</p:Data></p:Comment></p:Cell>
      </p:Row>
      <p:Row p:Index='4'>
        <p:Cell p:Formula='=1+1'/>
        <p:Cell p:Formula='=NA()'> <p:Data p:Type='Error'>#N/A</p:Data> </p:Cell>
      </p:Row>
    </p:Table></p:Worksheet></p:Workbook>"""
    (path := tmp_path / "list.xls").write_text(text.replace("p:", f"{prefix}:").replace(":p=", f":{prefix}="))
    (grid,) = read_grids(path)
    assert grid.sheet == "List"
    assert grid.rows == {1: ["Fish & <Chips>", "5"], 4: [UNSAVED_FORMULA, error_cell("#N/A")]}
