"""Rows of data and earlier results, as the files that the tool reads."""

import csv
import io
import json
import os
import reprlib
from collections.abc import Mapping
from datetime import date
from typing import Any

from ._errors import InputError
from ._numbers import is_missing, listed, plain, text
from ._records import Optimum, Result
from ._space import Space


def input_files(options: Mapping[str, Any], space: Space) -> dict[str, str]:
    """The content for each option that would take a path, and has been given the thing itself."""
    files = {}
    if isinstance(earlier := options.get("warm_start"), Result):
        files["warm_start"] = _result(earlier, space)
    if (data := options.get("data")) is not None and not isinstance(data, (str, bytes, os.PathLike)):
        files["data"] = _table(data, space, options)
    return files


def _result(result: Result, space: Space) -> str:
    def write(optimum: Optimum | None) -> dict[str, Any] | None:
        if optimum is None:
            return None
        point = optimum.point if isinstance(optimum.point, Mapping) else space.name(optimum.point)
        return {"id": optimum.id, "point": {name: plain(value) for name, value in point.items()}, "value": optimum.value}

    optima = [write(optimum) for optimum in result.optima]
    return json.dumps({"optima": optima, "best": write(result.best), "closestToFeasible": write(result.closest_to_feasible)})


def _table(data: Any, space: Space, options: Mapping[str, Any]) -> str:
    if hasattr(data, "columns") and hasattr(data, "reset_index"):
        data = _with_index(data).to_dict("records")
    elif getattr(getattr(data, "dtype", None), "names", None):
        data = [dict(zip(data.dtype.names, row)) for row in data]
    constraints = [f"constraint{index + 1}" for index in range(int(options.get("constraints") or 0))]
    value = options.get("value_column") or "value"
    inputs = [name + "_" if name == value else name for name in space.variables]
    columns = [*inputs, value, *constraints, *(options.get("context") or ())]
    rows = [_named(row, columns) for row in listed(data, "'data', unless it is a path or a DataFrame,")]

    header = list({name: None for row in rows for name in row}) or columns
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerow(header)
    writer.writerows([_cell(row.get(name)) for name in header] for row in rows)
    return table.getvalue()


def _with_index(frame: Any) -> Any:
    """A log's times are often its index."""
    if frame.index.names == [None] and frame.index.dtype.kind == "M":
        frame = frame.rename_axis("time")
    names = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(names) if names else frame


def _named(row: Any, columns: list[str]) -> Mapping[Any, Any]:
    if isinstance(row, Mapping):
        return row
    cells = listed(row, "Each row of 'data', unless it is a dict,")
    if len(cells) != len(columns):
        raise InputError(f"A row of 'data' needs the cells {', '.join(columns)}, but is {reprlib.repr(row)}.")
    return dict(zip(columns, cells))


def _cell(value: Any) -> str:
    if is_missing(value):
        return ""
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(plain(value), float):
        return text(value, "A cell")
    return str(value)
