"""The cache of R's byte code never changes what runs."""

import random
from concurrent.futures import ThreadPoolExecutor
from subprocess import run

import pytest

from pybsr.bridge.locate import BRIDGE, find_rscript

PROGRAM = """
given <- commandArgs(TRUE)
compiler::enableJIT(0) -> level
source(given[1])
home <- new.env()
home$f <- eval(str2lang(paste("function(x) g(x) *", given[3])), home)
home$g <- evalq(function(x) x + 1, home)
use_byte_code(home, names(home), given[2])
show <- function() cat(home$f(1), typeof(.Internal(bodyCode(home$f))))
if (given[4] == "True") {
  postpone_compiling(1000)
  show()
  cat(", ")
  postpone_compiling(0)
  compile_backlog()
}
show()
"""


@pytest.fixture
def start(tmp_path):
    """Run f(1), where f(x) = (x + 1) * factor, in a new R."""
    program = tmp_path / "program.R"
    program.write_text(PROGRAM)

    def start(factor, cache=tmp_path / "cache", postpone=False):
        flags = ["--vanilla", "--default-packages=NULL"]
        command = [find_rscript(), *flags, program, BRIDGE / "bytecode.R", cache, str(factor)]
        result = run([*command, str(postpone)], capture_output=True, text=True, check=True)
        return result.stdout + result.stderr

    return start


def test_it_is_reused_until_the_source_changes(start, tmp_path):
    assert start(3) == "6 bytecode"
    (stored,) = tmp_path.glob("cache/*/f")
    written = stored.stat().st_mtime_ns
    assert (start(3), stored.stat().st_mtime_ns) == ("6 bytecode", written)
    assert start(4) == "8 bytecode"


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped"])
def test_a_damaged_file_is_replaced(start, tmp_path, damage):
    start(3)
    (stored,) = tmp_path.glob("cache/*/f")
    sound = stored.read_bytes()
    flipped = bytearray(sound)
    flipped[random.Random(1).randrange(len(sound) // 2, len(sound))] ^= 1
    stored.write_bytes({"empty": b"", "cut": sound[:200], "flipped": flipped}[damage])
    assert (start(3), stored.read_bytes()) == ("6 bytecode", sound)


def test_a_folder_that_cannot_be_written_is_done_without(start, tmp_path):
    (tmp_path / "file").touch()
    assert start(3, tmp_path / "file" / "cache") == "6 language"


def test_different_versions_share_a_folder_at_once(start):
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(start, range(6))) == [f"{2 * k} bytecode" for k in range(6)]


def test_postponed_functions_are_compiled_later_and_kept(start):
    assert start(3, postpone=True) == "6 language, 6 bytecode"
    assert start(3, postpone=True) == "6 bytecode, 6 bytecode"
