"""The bytes of a file or stream, unpacked, and their text."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import tempfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import IO, Any

import numpy as np

from pybsr._files.cells import key
from pybsr._files.options import MAX_BYTES, MAX_ROWS, Options, check_size
from pybsr.errors import DataError

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_BLOCK = 2**18
_ALLOWANCE = 1000  # lines that are no rows: titles, the header, notes
_PACKED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp874", "cp932", "gb18030", "cp949", "cp950"),
]


@dataclass(frozen=True)
class Content:
    """A file's unpacked bytes, which can be read more than once, and what one pass found in them.

    ``lines`` counts the line ends, and ``tail`` is the last few blocks. ``is_utf8`` is true of text
    with no null bytes and with line feeds.
    """

    stream: IO[bytes]
    lines: int
    tail: bytes
    is_utf8: bool

    def read(self, count: int = -1) -> bytes:
        self.stream.seek(0)
        return self.stream.read(count)

    def check_lines(self) -> None:
        check_size(self.lines - _ALLOWANCE, MAX_ROWS, "rows")


@contextmanager
def open_content(source: Source) -> Iterator[Content]:
    with ExitStack() as stack:
        stream: IO[Any]
        if isinstance(source, (str, os.PathLike)):
            stream = stack.enter_context(open(os.path.expanduser(source), "rb"))
            check_size(os.fstat(stream.fileno()).st_size, MAX_BYTES, "bytes")
            stream = stream if stream.seekable() else stack.enter_context(_copy(stream))
        else:
            stream = stack.enter_context(_copy(source))
        start = stream.read(8)
        stream.seek(0)
        unpack = next((_PACKED[magic] for magic in _PACKED if start.startswith(magic)), None)
        try:
            content = survey(stack.enter_context(unpack(stream)) if unpack else stream)
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            if unpack is None:
                raise
            raise DataError(f"The compressed file is damaged ({error}).") from None
        yield content


def _blocks(stream: IO[Any]) -> Iterator[bytes]:
    size = 0
    while block := stream.read(_BLOCK):
        size += len(block)
        check_size(size, MAX_BYTES, "bytes")
        yield block.encode() if isinstance(block, str) else block


@contextmanager
def _copy(stream: IO[Any]) -> Iterator[IO[bytes]]:
    """A pipe can be read only once, and a long one is kept on disk."""
    blocks = _blocks(stream)
    first = list(islice(blocks, 16))
    with tempfile.TemporaryFile() if len(first) == 16 else io.BytesIO() as copy:
        copy.writelines(chain(first, blocks))
        copy.seek(0)
        yield copy


def survey(stream: IO[bytes]) -> Content:
    """One pass that keeps almost nothing, so that a file past the limit is never in memory."""
    feeds, returns, is_utf8, tail = 0, 0, True, deque[bytes](maxlen=2)
    decoder = codecs.getincrementaldecoder("utf-8")()
    for block in _blocks(stream):
        found = int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        feeds, returns = feeds + found, returns + (0 if found else block.count(b"\r"))
        try:
            is_utf8 = is_utf8 and b"\0" not in block and decoder.decode(block) is not None
        except UnicodeError:
            is_utf8 = False
        tail.append(block)
    return Content(stream, max(feeds, returns), b"".join(tail), is_utf8 and feeds >= returns)


def decode(data: bytes, options: Options, notes: list[str]) -> str:
    encoding = options.encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"There is no encoding called {encoding!r}.") from None
    except UnicodeError as error:
        if encoding:
            raise DataError(
                f"The file is not valid {encoding} ({error}). "
                f"Give its encoding with {options.flag('encoding', ...)}."
            ) from None
        text = _decode_legacy(data, options, notes)
    head = text[:4096]
    if 10 * len(re.findall(r"[\x01-\x08\x0e-\x19\ufffd]", head)) > len(head) / 4 + 20:
        raise DataError("The file is not text. pybsr reads CSV, text, workbooks, .rds and .RData.")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:1000:2], data[1:1000:2]
    if 2 * odd.count(0) > len(odd) and 4 * even.count(0) < len(even):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) and 4 * odd.count(0) < len(odd):
        return "utf-16-be"
    return None


def _decode_legacy(data: bytes, options: Options, notes: list[str]) -> str:
    """Digits are the same in every code page, so a wrong guess can spoil only names and labels."""
    text = data.decode("utf-8", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    if len(re.findall("[\x80-\udbff\ue000-\uffff]", text)) >= len(stray.findall(text)):
        encoding = "UTF-8 with stray cp1252 letters"
        text = stray.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)
    else:
        encoding = _code_page(data[:100_000].rpartition(b"\n")[0] or data, options)
        text = data.decode(encoding, "replace")
    notes.append(
        f"Took the encoding to be {encoding}. If names look wrong, "
        f"give {options.flag('encoding', ...)}."
    )
    return text


def _code_page(sample: bytes, options: Options) -> str:
    from charset_normalizer import from_bytes

    names = [key(name) for name in options.wanted if not name.isascii()]
    for page in _CODE_PAGES:
        if any(name in key(sample.decode(page, "replace")) for name in names):
            return page
    # Lone accented letters are too little for a detector, and most often Western.
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return "cp1252" if best is None else best.encoding
