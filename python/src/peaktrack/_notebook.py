"""What a notebook shows of a result."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._records import Result

_MOST_ROWS = 20


class Page:
    """The page of `peaktrack report`. A notebook shows it inline."""

    def __init__(self, html: str) -> None:
        self.html = html

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as one file, which works offline."""
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The frame keeps its styles and scripts apart from the notebook's.
        return (
            f'<iframe title="The run\'s page" sandbox="allow-scripts allow-downloads" srcdoc="{escape(self.html)}" '
            'style="width: 100%; height: 720px; border: 0"></iframe>'
        )


def table(result: Result) -> str:
    """A line of summary, and a row for each optimum, after one for a best point that lies on none."""
    optima = [result.best, *result.optima] if result.best is not None and result.best.id is None else result.optima
    summary = f"{result.message} Evaluations: {result.evaluations}, failed: {result.failures}"
    if result.breaches:
        summary += f", beyond a limit: {result.breaches}"
    summary += f". Algorithm: {result.algorithm}, seed: {result.seed}."
    if len(optima) > _MOST_ROWS:
        summary += f" These are the best {_MOST_ROWS} of {len(optima)} points."
    if not optima:
        return f"<p>{escape(summary)}</p>"

    predicts = any(optimum.predicted for optimum in optima)
    rows = [
        _row("td", [
            "best" if optimum.id is None else optimum.id, optimum.value, *([optimum.uncertainty] if predicts else []),
            *_by_name(optimum.point).values(),
        ])
        for optimum in optima[:_MOST_ROWS]
    ]
    head = _row("th", ["id", "value", *(["standard deviation"] if predicts else []), *_by_name(optima[0].point)])
    return f"<p>{escape(summary)}</p><table><thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"


def _by_name(point: Any) -> Mapping[str, Any]:
    return point if isinstance(point, Mapping) else {f"x{index}": value for index, value in enumerate(point)}


def _row(tag: str, cells: Iterable[object]) -> str:
    texts = ("" if cell is None else f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"
