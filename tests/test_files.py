"""Files as people save them, each against the values that were typed."""

import gzip
import io

import numpy as np
import openpyxl
import pytest

import pybsr
from pybsr._files import options

from support import r

HOURS = [1234.5, 2210.25, 980.0, 15020.75, 3310.5]
ROWS = ["1,1234.5,é", "2,2210.25,B", "3,980,é", "4,15020.75,B", "5,3310.5,B"]
BODY = "\n".join(ROWS) + "\n"
CLEAN = "unit,hours,batch\n" + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def read(content, *columns, **arguments):
    data = content.encode() if isinstance(content, str) else content
    return pybsr.read(io.BytesIO(data), *columns, **arguments)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


SHEET = [["unit", "hours", "batch"], *zip(range(1, 6), HOURS, "éBéBB", strict=True)]
TABLES = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "stray byte": CLEAN.encode().replace("é".encode(), b"\xe9", 1),
    "separate accents": CLEAN.replace("é", "e\u0301", 1),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "stray spaces": CLEAN.replace(",", " , "),
    "decimal commas": GERMAN,
    "thousands points": GERMAN.replace("1234", "1.234").replace("15020", "15.020"),
    "thousands spaces": GERMAN.replace("1234", "1\u00a0234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "title": "Rig 4, March\n\n" + CLEAN,
    "settings": "Load,20\nOperator,Ann\n\n" + CLEAN,
    "group names": "Test,Test,Source\n" + CLEAN,
    "units": "unit,hours,batch\n-,h,\n" + BODY,
    "blank rows": CLEAN.replace("\n", "\n,,\n \n"),
    "closing separators": CLEAN.replace("\n", ",\n"),
    "declared separator": "sep=;\n" + GERMAN,
    "comments": "# Rig 4, run 12\n" + CLEAN + "# end\n",
    "markdown": "```\n| unit | hours | batch |\n|---|---|---|\n"
    + "".join(f"| {row.replace(',', ' | ')} |\n" for row in ROWS),
    "write.table": '"hours" "batch"\n'
    + "".join(f'"{r[0]}"{r[1:]}\n' for r in ROWS).replace(",", " "),
    "write.csv": '"","hours","batch"\n' + BODY,
    "xlsx": workbook(Data=SHEET),
    "xlsx with notes first": workbook(Notes=[["Rig 4"]], Data=[["Title"], [], *SHEET]),
}


@pytest.mark.parametrize("form", TABLES)
@pytest.mark.parametrize("columns", [None, ["HOURS ", "Batch"]])
def test_a_saved_table_reads_as_the_clean_one(form, columns):
    frame = read(TABLES[form], columns)
    assert frame["hours"].tolist() == HOURS
    assert frame["batch"].tolist() == list("éBéBB")


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n2\n30.25\n4\n5",
        "1.5, 2, 30.25, 4, 5",
        "1.5 2 30.25 4\n5\n",
        "c(1.5, 2, 30.25,\n 4, 5)",
        "[1]  1.50  2.00 30.25  4.00\n[5]  5.00\n",
        "1,5\n2\n30,25\n4\n5\n",
        "Time to failure\n1,5\n2,0\n30,25\n4,0\n5,0\n",
        "Rig 4\nlife\n(h)\n1.5\n2\n30.25\n4\n5\n",
        "life\n1.5 h\n2 h\n30.25 h\n4 h\n5 h\n",
        "# life\n1.5e0\n2e0\n3.025e1\n4\n５\n",
        ",0\n0,1.5\n1,2\n2,30.25\n3,4\n4,5\n",
    ],
)
def test_a_list_of_numbers(text):
    assert read(text).to_numpy().ravel().tolist() == [1.5, 2, 30.25, 4, 5]


@pytest.mark.parametrize(
    ("name", "page"), [("Наработка", "cp1251"), ("寿命", "gbk"), ("Żywość", "cp1250")]
)
def test_a_name_is_found_in_its_code_page(name, page):
    assert read(f"{name}\n1.5\n2\n".encode(page), name)[name].tolist() == [1.5, 2]


@pytest.mark.parametrize("gap", ["", "NA", "n/a", "NaN", "null", "-", ".", "?", "#N/A", "missing"])
def test_the_spellings_of_missing(gap):
    assert read(f"a,b\n1,2\n{gap},3\n4,5\n")["a"].isna().tolist() == [False, True, False]


def test_a_declared_missing_code():
    assert read("a\n1\n-999.0\n4\n", missing=-999)["a"].isna().tolist() == [False, True, False]


def test_aligned_columns_may_have_spaces_in_them():
    frame = read("Lot name   Time to failure\nLot A      1.5\nLot B      2.5\n")
    assert frame.to_dict("list") == {"Lot name": ["Lot A", "Lot B"], "Time to failure": [1.5, 2.5]}


def test_a_title_over_columns_with_no_names():
    assert read("Rig\n120,1.5\n135,2.5\n").to_dict("list") == {"V1": [120, 135], "V2": [1.5, 2.5]}


def test_the_index_is_the_line_in_the_file():
    frame = read('Title\n\nhours,note\n5,"two\nlines"\n\n7,\n')
    assert frame.index.tolist() == [4, 7]


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [
        ("status", "1", "0"),
        ("status", "TRUE", "false"),
        ("failed", "yes", "No"),
        ("state", "Failed.", "censored"),
        ("type", "F", "S"),
        ("event", "T", "F"),
        ("censored", "no", "yes"),
        ("Status (1 = censored)", "0", "1"),
        ("censored (0=failed)", "0", "1"),
    ],
)
def test_status_words(name, yes, no):
    frame = read(f"t,{name}\n5,{yes}\n7,{no}\n9,{yes}\n", event=name)
    assert frame[name].tolist() == [True, False, True]


def test_censored_cells_cannot_be_taken_for_exact_ones():
    frame = read("t\n12\n>135\n135+\n<0.5\n")
    np.testing.assert_array_equal(frame["t_lower"], [12, 135, 135, np.nan])
    np.testing.assert_array_equal(frame["t_upper"], [12, np.nan, np.nan, 0.5])
    assert "t" not in frame


@pytest.mark.parametrize(
    ("text", "asked", "answer", "values"),
    [
        ('t\n"1,234"\n"2,500"\n', {}, {"decimal": "."}, [1234, 2500]),
        ("t\n1,234\n2,500\n7,100\n", {}, {"decimal": ","}, [1.234, 2.5, 7.1]),
        ("u;t\na;1.234\nb;980\n", {}, {"decimal": ","}, [1234, 980]),
        ("t\n1.234\n980\n2.100\n", {}, {"decimal": ","}, [1234, 980, 2100]),
        ("120,1\n135,0\n", {}, {"separator": ","}, [1, 0]),
        ("t\n12\n20\n31\n63\n", {}, {"skip": [5]}, [12, 20, 31]),
        ("t\n12\n20\n31\n63\n", {}, {"keep_totals": True}, [12, 20, 31, 63]),
        ("g,t\na,1\na,2\nSubtotal,3\nb,9\n", {}, {"skip": [4]}, [1, 2, 9]),
        ("t,censored\n5,1\n7,0\n", {"event": "censored"}, {"failed": "0"}, [False, True]),
        ("t,status\n5,1\n7,2\n", {"event": "status"}, {"failed": "2"}, [False, True]),
        ("t,status\n5,F\n7,\n", {"event": "status"}, {"failed": "f"}, [True, False]),
        (workbook(A=[["t"], [1], [2]], B=[["t"], [3], [4]]), {}, {"sheet": "A"}, [1, 2]),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else None,
)
def test_an_ambiguous_file_names_the_argument_that_settles_it(text, asked, answer, values):
    with pytest.raises(pybsr.DataError) as error:
        read(text, **asked)
    ((name, value),) = answer.items()
    assert f"{name}={value!r}" in str(error.value)
    assert read(text, **asked, **answer).iloc[:, -1].tolist() == values


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("t\n1.234\n2.5\n", [1.234, 2.5]),
        ("t\n1.234\n2.345\n3\n", [1.234, 2.345, 3]),
        ("u;t\na;1,234\nb;2,345\n", [1.234, 2.345]),
        ('u,t\na,"1,234"\nb,980\n', [1234, 980]),
        ("u;t\n0,5;1.234\n1,5;2.345\n", [1234, 2345]),
    ],
)
def test_three_digits_after_a_mark_are_read_by_their_context(text, values):
    assert read(text)["t"].tolist() == values


def test_labelled_totals_are_left_out_with_a_warning():
    with pytest.warns(pybsr.DataWarning, match="line 7 .'Total'"):
        frame = read(CLEAN + "Total,22756,\nMean,4551.2,\n\nSource: rig 4,,\n")
    assert frame["hours"].tolist() == HOURS


@pytest.mark.parametrize("slip", ["about 12", "12O", "1_2", "10²", "#DIV/0!", "1,5"])
@pytest.mark.parametrize("at", [0, 2, 4])
def test_a_slip_is_never_read_as_a_number_or_a_header(slip, at):
    cells = ["1.5", "2.5", "3.25", "4.5", "7.5"]
    cells[at] = f'"{slip}"'
    with pytest.warns(
        pybsr.DataWarning, match=f"'life', line {at + 2}" if slip != "1,5" else "mark"
    ):
        frame = read("life\n" + "\n".join(cells))
    assert len(frame) == 5


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "empty"),
        ("hours,status\n", "no rows"),
        ("hours,status\n980,F\n1,234,F\n", "Line 3 has 3 fields"),
        ("hours,status\n1,234,F\n5,120,F\n", "Line 2 has 3 fields"),
        ("a b\n1 2\n3\n4 5\n", "Line 3 has 1 field"),
        ('t,note\n1,a\n2,"\n3,"\n4,b\n', "Line 3 has a quotation mark"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
        (gzip.compress(CLEAN.encode())[:-12], "damaged"),
        (bytes(range(256)) * 9, "not text"),
    ],
    ids=range(10),
)
def test_a_broken_file_says_what_is_wrong(content, complaint):
    with pytest.raises(pybsr.DataError, match=complaint):
        read(content)


def test_a_wrong_column_lists_the_right_ones():
    with pytest.raises(pybsr.DataError, match=r"'unit', 'hours', 'batch'\. Did you mean 'hours'"):
        read(CLEAN, "hour")


def test_the_limits_refuse_before_parsing(tmp_path):
    with pytest.raises(pybsr.DataError, match="10,000,000 rows"):
        read(b"1\n" * (options.MAX_ROWS + 2000))
    with (tmp_path / "big").open("wb") as sparse:
        sparse.truncate(options.MAX_BYTES + 1)
    with pytest.raises(pybsr.DataError, match="bytes"):
        pybsr.read(tmp_path / "big")


@pytest.mark.parametrize(
    "save",
    [
        "saveRDS(d, path)",
        "saveRDS(d, path, compress = 'xz')",
        "saveRDS(d, path, ascii = TRUE, compress = FALSE)",
        "saveRDS(as.list(d), path)",
        "f <- identity; save(f, d, file = path)",
        "write.table(d, path)",
        "write.table(d, path, sep = ',')",
        "write.csv2(d, path)",
    ],
)
def test_files_that_r_writes(save, tmp_path):
    path = tmp_path / "saved"
    frame = "data.frame(hours = hours, g = factor(c('b', 'a', NA, 'a', 'b')), ok = hours > 1000)"
    r(f"d <- {frame}; {save}; NULL", hours=np.array(HOURS), path=str(path))
    found = pybsr.read(path, event="ok")
    assert found["hours"].tolist() == HOURS
    assert found["g"].dropna().tolist() == list("baab")
    assert found["ok"].tolist() == [True, True, False, True, True]


def test_an_rdata_file_is_data_only(tmp_path):
    path, trace = tmp_path / "saved.RData", tmp_path / "ran"
    code = """
        kept_apart <- c(1.5, 2, 4); other <- matrix(1:4, 2)
        do.call(delayedAssign, list("lazy", call("file.create", trace)))
        save(kept_apart, other, lazy, file = path, eval.promises = FALSE); NULL
    """
    r(code, path=str(path), trace=str(trace))
    with pytest.raises(pybsr.DataError, match="'kept_apart', 'other'"):
        pybsr.read(path)
    assert pybsr.read(path, sheet="kept_apart")["kept_apart"].tolist() == [1.5, 2, 4]
    assert not trace.exists()
    assert not r("exists('kept_apart', globalenv())")
