"""Long files, whose rows pandas parses, against the reader of short ones; and the limits."""

import contextlib
import gzip
import io
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest

import pybsr
from pybsr._files import bulk, reading, source

HOURS = np.random.default_rng(1).lognormal(6, 1, 600).tolist()
ROWS = [f"SN{i},{t!r},{'FS'[i % 3 == 0]},{i % 7 + 1}" for i, t in enumerate(HOURS)]
HEADER = "serial,hours,status,count"


def table(middle=(), above=(), below=()):
    return "\n".join([*above, HEADER, *ROWS[:350], *middle, *ROWS[350:], *below]) + "\n"


FORETOLD = {
    "clean": table(),
    "no last line end": table().rstrip(),
    "crlf": table().replace("\n", "\r\n"),
    "cr": table().replace("\n", "\r"),
    "bom": table().encode("utf-8-sig"),
    "utf-16": table().replace(",", "\t").encode("utf-16"),
    "cp1252": table(["é,5.5,F,1"]).encode("cp1252"),
    "gzip": gzip.compress(table().encode()),
    "decimal commas": table().replace(",", ";").replace(".", ","),
    "spaces": table().replace(",", "  "),
    "stray spaces": table().replace(",", " , "),
    "closing separators": table().replace("\n", ",\n"),
    "title and total": table(above=["Rig 4", ""], below=["", "Total,9e9,,", "Source: rig 4"]),
    "blank lines": table(["", ",,,"]),
    "missing": table(["NA,NA,NA,NA", "x,,F,1"]),
    "no header": "\n".join(ROWS),
    "one column": "\n".join(["t", *map(repr, HOURS[:300]), "NA", "", *map(repr, HOURS[300:])]),
    "index": pd.DataFrame({"t": HOURS}).to_csv(),
    "censored cells": table().replace(",1\n", ",>1\n"),
}
SURPRISES = {
    "repeated header": table([HEADER]),
    "subtotal": table(["Subtotal,500,,3"]),
    "comment": table(["# rig moved"]),
    "numbers among serials": table(["007,5,F,1", "NA,6,S,1", "x ,7,F,1"]),
    "row as a comment": table(["# SN,5,F,1"]),
    "censored cell": table(["x,>500,S,1"]),
    "slip": table(["x,12O,F,1"]),
    "long row": table(["x,1,234,F,1"]),
    "short row": table(["x,5"]),
    "short row among spaces": table(["x,5"]).replace(",", " "),
    "two lines in a cell": table(['"x\ny",5,F,1']),
    "open quote": table(['"x,5,F,1']),
    "thousands": "\n".join(["u;t", *(f"a;{'1.234' if i == 300 else 900 + i}" for i in range(600))]),
}


def outcome(content):
    data = content.encode() if isinstance(content, str) else content
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            frame = pybsr.read(io.BytesIO(data))
        except pybsr.DataError as error:
            return str(error)
    messages = [str(warning.message) for warning in caught]
    return (
        frame.to_json(double_precision=15),
        frame.attrs["roles"],
        set(frame.attrs["notes"]),
        messages,
    )


@pytest.mark.parametrize("form", [*FORETOLD, *SURPRISES])
def test_a_long_file_reads_as_a_short_one_would(form, monkeypatch):
    content, tables = (FORETOLD | SURPRISES)[form], []
    expected = outcome(content)

    def read_long(*arguments):
        tables.append(bulk.read_long(*arguments))
        return tables[-1]

    monkeypatch.setattr(reading, "LONG", 500)
    monkeypatch.setattr(reading, "read_long", read_long)
    assert outcome(content) == expected
    assert form in SURPRISES or tables[0] is not None


def test_a_long_file_keeps_every_digit():
    values = np.random.default_rng(1).lognormal(0, 8, bulk.LONG + 1).tolist()
    assert pybsr.read(io.StringIO("\n".join(map(repr, values))))["x"].tolist() == values


@pytest.mark.parametrize("extra", [0, 1])
def test_one_row_past_the_limit_is_refused_unparsed(extra, monkeypatch):
    parsed, read_csv = [], pd.read_csv
    monkeypatch.setattr(bulk, "MAX_ROWS", 6000)
    monkeypatch.setattr(pd, "read_csv", lambda *a, **k: parsed.append(1) or read_csv(*a, **k))
    with pytest.raises(pybsr.DataError, match="6,000 rows") if extra else contextlib.nullcontext():
        pybsr.read(io.StringIO("Rig 4\n\nhours\n" + "1.5\n2.5\n" * 3000 + "7\n" * extra))
    assert len(parsed) == 1 - extra


def test_a_gzip_past_the_limit_is_not_held(monkeypatch):
    limit = 2**25
    packed = io.BytesIO(gzip.compress(b"1" * (limit + 1), 1))
    monkeypatch.setattr(source, "MAX_BYTES", limit)
    tracemalloc.start()
    try:
        with pytest.raises(pybsr.DataError, match="bytes"):
            pybsr.read(packed)
        assert tracemalloc.get_traced_memory()[1] < limit / 4
    finally:
        tracemalloc.stop()
