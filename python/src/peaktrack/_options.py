"""A tracker's options, and their flags. The tool judges the values."""

import difflib
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._errors import InputError
from ._numbers import listed, plain, text
from ._records import Event, Result
from ._space import Point, Space, context_flags

_Path = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """The keyword arguments of `Tracker`, `minimize` and `maximize`. None stands for the default."""

    budget: int | None
    target: float | None
    patience: int | None
    seed: int | None
    algorithm: str | None
    settings: Mapping[str, object] | None
    guesses: Iterable[Point] | None
    warm_start: _Path | Result | None
    data: _Path | Iterable[Any] | None
    value_column: str | None
    constraints: int | None
    rules: Iterable[str] | str | None
    context: Mapping[str, Any] | None
    cycle: float | str | None
    informed: bool | None
    live: bool | None
    max_step: float | Mapping[str | None, float] | None
    max_loss: float | None
    batch: int | None
    asynchronous: bool | None
    clock: Literal["wall"] | None
    journal: _Path | None
    on_event: Callable[[Event], object] | None


def flags(options: Mapping[str, Any], space: Space) -> list[str]:
    known = list(Options.__annotations__)
    words = space.flags()
    for name, value in options.items():
        if name not in known:
            close = difflib.get_close_matches(name, known, n=1)
            hint = f"Did you mean {close[0]!r}?" if close else f"Choose from: {', '.join(known)}."
            raise InputError(f"Unknown option {name!r}. {hint}")
        if value is not None:
            words += _flags_of(name, value, space)
    return words


def _flags_of(name: str, value: Any, space: Space) -> list[str]:
    def require(holds: bool, kind: str) -> None:
        if not holds:
            raise InputError(f"{name!r} must be {kind}, but is {reprlib.repr(value)}.")

    kind = Options.__annotations__[name]
    flag = "--async" if name == "asynchronous" else "--" + name.replace("_", "-")
    if name == "on_event":
        require(callable(value), "a function")
        return []
    if name == "guesses":
        return [f"--guess={space.guess(guess)}" for guess in listed(value, "'guesses'")]
    if name == "rules":
        rules = [value] if isinstance(value, str) else listed(value, "'rules'")
        require(all(isinstance(rule, str) and rule != "" for rule in rules), "a list of texts such as 'a + b <= 1'")
        return [f"--rule={rule}" for rule in rules]
    if name == "settings":
        require(isinstance(value, Mapping), "a dict")
        return [f"--set={str(key).replace('_', '-')}={_setting(setting, key)}" for key, setting in value.items()]
    if name == "context":
        require(isinstance(value, Mapping), "a dict with the usual range or the names of each condition")
        return context_flags(value)
    if name == "cycle" and isinstance(value, str):
        return [f"{flag}={value}"]
    if name == "max_step" and isinstance(value, Mapping):
        return [f"{flag}={'' if key is None else f'{key}='}{text(limit, 'Each step limit')}" for key, limit in value.items()]
    if kind == bool | None:
        require(isinstance(plain(value), bool), "True or False")
        return [flag] if value else []
    if name in ("warm_start", "data", "journal"):
        require(isinstance(value, (str, os.PathLike)) and value != "", "a path or a Result" if name == "warm_start" else "a path")
        return [] if name == "journal" else [f"{flag}={os.fspath(value)}"]  # The tracker names its journal at each start.
    if name in ("algorithm", "clock", "value_column"):
        require(isinstance(value, str) and value != "", "a name")
        return [f"{flag}={value}"]
    return [f"{flag}={text(value, repr(name))}"]


def _setting(value: object, key: object) -> str:
    if isinstance(plain(value), bool):
        return "true" if value else "false"
    return value if isinstance(value, str) else text(value, f"The setting {key!r}")
