"""Reads Python's and NumPy's values, without importing NumPy."""

import math
import reprlib
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ._errors import InputError


def plain(value: Any) -> Any:
    """An array or a tensor as lists and numbers. A masked value becomes None."""
    return value.tolist() if hasattr(value, "tolist") else value


def is_missing(value: Any) -> bool:
    """None, NaN and the gaps of pandas."""
    item = plain(value)
    return item is None or type(item).__name__ in ("NAType", "NaTType") or (isinstance(item, float) and math.isnan(item))


def number(value: Any, what: str) -> float:
    """A number, or an array of one. None becomes NaN, which marks a failure."""
    if type(value) is float:
        return value
    item = plain(value)
    while isinstance(item, list) and len(item) == 1:
        item = item[0]
    if item is None:
        return math.nan
    if isinstance(item, (str, bytes, bool)) or not hasattr(item, "__float__"):
        raise InputError(f"{what} must be a number, but is {reprlib.repr(value)}.")
    try:
        return float(item)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must be a number, but is {reprlib.repr(value)}.") from error


def listed(values: Any, what: str) -> list[Any]:
    """The items of anything that has an order, except text."""
    if isinstance(values, (str, bytes, Mapping, Set)) or not isinstance(plain(values), Iterable):
        raise InputError(f"{what} must be a sequence, but is {reprlib.repr(values)}.")
    return list(values)


def text(value: Any, what: str) -> str:
    """A number for the command line. A float32 keeps the digits that it prints with, and 1e4 counts as whole."""
    exact = number(value, what)
    if isinstance(plain(value), int):
        return str(plain(value))
    if isinstance(plain(value), float) and getattr(value, "itemsize", 8) < 8:
        exact = float(str(value))
    return repr(exact).removesuffix(".0")
