"""Old and open workbooks, and formulas that have no saved result."""

import io
import zipfile
from math import inf

import openpyxl
import pytest
from layouts import loaded, observations

import pybsr

from support import ROOT

OLD = ROOT / "tests" / "fixtures" / "files" / "old.xls"
COUNTED = {(120, 120): 1, (260.5, 260.5): 2, (1000, inf): 5}
SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def ods(*rows):
    def cell(value):
        if isinstance(value, bytes):
            return f"<table:table-cell {value.decode()}/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {SPACES}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return io.BytesIO(saved.getvalue())


def xlsx(rows, result=b"<v />"):
    """A workbook in which each formula has this saved result."""
    book, saved, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as before, zipfile.ZipFile(edited, "w") as after:
        for name in before.namelist():
            part = before.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
            if result == b"<v></v>":
                part = part.replace(b"><f>", b' t="str"><f>')
            after.writestr(name, part.replace(b"<v />", result))
    return io.BytesIO(edited.getvalue())


@pytest.mark.parametrize(
    ("sheet", "expected"), [("Counted", COUNTED), ("Dated", {(10, 10): 1, (45, 45): 1})]
)
def test_an_xls_workbook(sheet, expected):
    assert observations(loaded(io.BytesIO(OLD.read_bytes()), f"--sheet {sheet}")[1]) == expected


def test_an_error_in_an_xls_workbook_is_no_open_end():
    with pytest.raises(pybsr.DataError, match="row 4 is '#DIV/0!'"):
        loaded(io.BytesIO(OLD.read_bytes()), "--sheet Broken")


def test_an_ods_workbook():
    calculated = b'table:formula="of:=1+1" office:value-type="float" office:value="2"'
    rows = ["hours", "status", "qty"], [120, "F", 1], [260.5, "F", calculated], [1000, "S", 5]
    assert observations(loaded(ods(*rows))[1]) == COUNTED
    assert pybsr.read(ods(["Rig 4"], *rows)).index.tolist() == [3, 4, 5]


@pytest.mark.parametrize("result", [b"<v />", b"", b"<v>0</v>"])
@pytest.mark.parametrize("cells", [[5, "=A2*2", 9], [5, 9, "=A2*2"], ["=1", "=2", "=3"]])
def test_formulas_that_were_never_calculated_stop_the_reading(cells, result):
    with pytest.raises(pybsr.DataError, match=r"'hours', row \d is a formula that was never"):
        pybsr.read(xlsx([["hours"], *zip(cells)], result))


def test_the_same_in_a_status_or_an_ods_workbook():
    with pytest.raises(pybsr.DataError, match="never calculated"):
        loaded(xlsx([["hours", "status"], [5, "=1"], [7, "=0"], [9, "=1"]]))
    with pytest.raises(pybsr.DataError, match="never calculated"):
        pybsr.read(ods(["hours"], [5], [b'table:formula="of:=1+1"'], [9]))


def test_formulas_that_are_calculated_or_not_needed_do_not():
    rows = [["hours", "twice"], [5, "=A2*2"], [7, "=A3*2"], [8, 16]]
    assert pybsr.read(xlsx(rows, b"<v>3</v>"))["twice"].tolist() == [3, 3, 16]
    assert pybsr.read(xlsx(rows, b"<v></v>"))["twice"].isna().tolist() == [True, True, False]
    assert pybsr.read(xlsx(rows), "hours")["hours"].tolist() == [5, 7, 8]
    assert loaded(xlsx(rows), "--column hours")[0]["units"] == 3
