"""The words in the name of a built family, such as ``weibull+cure``."""

from __future__ import annotations


def words_of(family: str) -> list[str]:
    return [word.strip() for word in family.split("+")]


def has_addition(family: str, addition: str) -> bool:
    return addition in words_of(family)[1:]
