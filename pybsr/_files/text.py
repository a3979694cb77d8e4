"""Split text into cells."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from pybsr._files.cells import as_ascii, holds_number, is_number, is_word, shown, visible
from pybsr._files.grid import Grid, build_grid
from pybsr._files.numbers import range_of
from pybsr._files.options import Options
from pybsr._files.words import is_date, spelt_out
from pybsr.errors import DataError

WHOLE_LINE = "\x1f"
_ALIGNED = "  "  # two or more spaces, so that a name may have one
_SEPARATORS = ("\t", ";", "|", ",", " ", _ALIGNED)
_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "none": WHOLE_LINE}
_DECORATION = re.compile(r"^(?:```.*|[ |:+]*[-=]{4}[-= |:+]*|\|[-: |]*---[-: |]*)$", re.MULTILINE)
_COMMENT = re.compile(r"^#+(?:[ ]+(?![,;\t ])|(?=[^\W\d_]{3,}[ :])|$)(.*)$", re.MULTILINE)


def split_text(text: str, options: Options, notes: list[str]) -> Grid:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = _without_decoration(visible(text), notes)
    if vector := _pasted_vector(text):
        return replace(build_grid(_rows(vector, " ", strict=True)), separator=" ", is_list=True)
    declared = re.match(r'"?sep=(.)"?[,;\t]*$', text[:200], re.IGNORECASE | re.MULTILINE)
    if declared:
        text = text[declared.end() :]
    given = options.separator or (declared[1] if declared else None)
    separator = _NAMED.get(given, given) if given else _find_separator(text, options)
    if given and (len(separator) != 1 or separator in '"\n\r'):
        raise ValueError("The separator must be one character, or 'tab', 'space' or 'none'.")
    return replace(
        build_grid(_rows(text, separator, strict=True)),
        separator=None if separator == WHOLE_LINE else separator[0],
        quoted='\n"' in text[:10_000],
    )


def _without_decoration(text: str, notes: list[str]) -> str:
    """Blank out what surrounds pasted data, leaving each line where it was."""
    if "```" in text or "---" in text or "====" in text:
        text = _DECORATION.sub("", text)
    if "#" in text:
        text = _without_comments(text, notes)
    return text


def _pasted_vector(text: str) -> str | None:
    """The numbers of a vector as R or Python prints or writes it, with spaces between them."""
    if re.match(r"\s*\[1\] ", text):
        return re.sub(r"(?m)^ *\[\d+\] ", "", text)
    literal = re.fullmatch(r"(\s*)(?:[\w.]+ *(?:<-|=) *)?(?:c\(|\[)([^][()]*)[])]\s*", text)
    return literal[1] + literal[2].replace(",", " ") if literal else None


def _without_comments(text: str, notes: list[str]) -> str:
    leading = re.match(r"(?:#.*\n|\n)*", text)
    end = leading.end() - 1 if leading else -1

    def replacement(comment: re.Match[str]) -> str:
        # numpy.savetxt writes the header as a comment.
        heads_numbers = comment.end() == end and re.match(r"\s*[-+.\d]", text[end : end + 80])
        return comment[1] if heads_numbers and not holds_number(comment[1]) else ""

    stripped, count = _COMMENT.subn(replacement, text)
    if count:
        notes.append("Took the lines that begin with '#' to be comments.")
    return stripped


def _rows(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    lines: Iterator[str] = io.StringIO(text)
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    elif separator == _ALIGNED:
        lines, separator = (re.sub(r"\s{2,}", "\t", line.strip()) + "\n" for line in lines), "\t"
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if strict and reader.line_num > line and _swallows_rows(row, separator):
                raise csv.Error("it takes in the rows below")
            yield line, list(map(str.strip, row))
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise DataError(
                f"Line {line} has a quotation mark that is not closed ({error}), or a cell far too "
                "long to be data. Close or remove it."
            ) from None


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds the numbers of other rows, rather than a note."""
    later = [line for cell in row for line in cell.split("\n")[1:]]
    if separator == " ":
        return any(is_number(word) for line in later for word in line.split())
    return any(is_number(field.strip()) for line in later for field in line.split(separator))


@dataclass(frozen=True)
class _Trial:
    """The first lines, split one way."""

    separator: str
    rows: list[list[str]]
    width: int
    has_header: bool
    digits: int

    @property
    def merit(self) -> tuple[bool, int]:
        return self.has_header, self.digits


def _is_datum(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def _is_class(cell: str) -> bool:
    """Whether it is like ``100 to 200`` or ``over 300``, which spaces would split."""
    return " " in cell and bool(range_of(cell) or spelt_out(cell))


def _try(sample: str, separator: str) -> _Trial | None:
    rows = [row for _, row in _rows(sample, separator, strict=False) if any(row)]
    data = [row for row in rows if any(map(_is_datum, row))]
    if not data:
        return None
    widths = Counter(map(len, data))
    split = [width for width, _ in widths.most_common() if width > 1]
    if not split and separator != WHOLE_LINE:
        return None
    width = split[0] if split else 1
    labels = [row for row in rows[:30] if any(map(is_word, row)) and not any(map(is_number, row))]
    cells = [cell for row in data for cell in row if _is_datum(cell) or _is_class(cell)]
    digits = sum(map(str.isdigit, "".join(cells)))
    return _Trial(separator, data, width, any(len(row) == width for row in labels), digits)


def _find_separator(text: str, options: Options) -> str:
    """The split that finds the most numbers, preferring one that a header agrees with."""
    start = "".join(islice(io.StringIO(text[:1_000_000]), (options.header or 1) - 1, None))
    sample = "\n".join(islice(filter(str.strip, start.split("\n")), 500))
    trials = [trial for separator in _SEPARATORS if (trial := _try(sample, separator))]
    whole = _try(sample, WHOLE_LINE)
    if not trials:
        # With no numbers to go by, the commonest separator gives the best message later.
        commonest = max(_SEPARATORS[:-2], key=sample.count)
        return commonest if whole is None and commonest in sample else WHOLE_LINE
    most = max(trial.digits for trial in trials)
    best = max((trial for trial in trials if 4 * trial.digits >= most), key=lambda t: t.merit)
    if (
        best.separator == " "
        and not best.has_header
        and (_carry_one_unit(best) or _are_qualified(best))
    ):
        return WHOLE_LINE
    if whole is None:
        return best.separator
    if not any(best.separator in row[0] for row in whole.rows):
        several = sum(len(row) > 1 for row in best.rows)
        return best.separator if best.has_header or several >= len(whole.rows) else WHOLE_LINE
    if len(best.rows) - len(whole.rows) > max(1, len(best.rows) // 10):
        return best.separator
    return _settle_marks(whole, best, options)


def _carry_one_unit(trial: _Trial) -> bool:
    """Whether the lines are like ``120 h``, and not like ``120 F`` among ``135 S``."""
    endings = {" ".join(row[1:]) for row in trial.rows}
    return trial.width == 2 and len(endings) == 1 and is_word(endings.pop())


def _are_qualified(trial: _Trial) -> bool:
    """Whether the lines are like ``0.5 U`` among ``0.7``."""
    return all(len(row) == 1 or spelt_out(" ".join(row)) for row in trial.rows)


def _settle_marks(whole: _Trial, split: _Trial, options: Options) -> str:
    """Each line reads both as one number, as in ``12,5`` or ``1 250``, and as several."""
    ragged = any(len(row) != split.width for row in split.rows)
    if options.stack or (split.has_header and not ragged) or len(split.rows) == 1:
        return split.separator
    if options.decimal:
        return WHOLE_LINE
    counts = [row[0] for row in split.rows] == [str(i + 1) for i in range(len(split.rows))]
    if counts and not ragged and whole.has_header and split.separator == " ":
        return " "  # write.table's row names
    flags = all(as_ascii(row[-1]) in ("0", "1") for row in split.rows if len(row) > 1)
    if not split.has_header and (ragged or whole.has_header) and not (counts or flags):
        return WHOLE_LINE
    example = next(row[0] for row in whole.rows if split.separator in row[0])
    if split.separator == " ":
        one, several = options.flag("separator", "none"), options.flag("separator", "space")
    else:
        one = (
            f"{options.flag('decimal', ',')} for a decimal comma or "
            f"{options.flag('decimal', '.')} for a thousands comma"
        )
        several = options.flag("separator", ",")
    raise DataError(
        f"Is {shown(example)} one number or several? If one, give {one}. "
        f"If several, give {several}."
    )
