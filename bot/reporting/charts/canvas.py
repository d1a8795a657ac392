"""The look that all pictures share, and the one place where they become bytes."""

import io
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path

# From Okabe and Ito's palette. Series also differ in shape or dashes, for grey print.
BLUE, SKY, ORANGE, GREEN = "#0072b2", "#56b4e9", "#d55e00", "#009e73"
RED, PURPLE = "#b3261e", "#8250df"
INK, GREY, PALE = "#1f2328", "#59636e", "#d6e9f5"

FOUND: dict[str, Any] = {"color": BLUE, "linewidth": 2}
FIT: dict[str, Any] = {"color": INK, "linewidth": 1.1}
FORECAST: dict[str, Any] = {"color": INK, "linewidth": 1.6, "linestyle": (0, (1, 1.2))}
HOLLOW: dict[str, Any] = {"facecolor": PALE, "edgecolor": BLUE, "linewidth": 0.6}
OPEN: dict[str, Any] = {"color": RED, "linewidth": 2}
PLANNED: dict[str, Any] = {"color": PURPLE, "linewidth": 1.4}
LIMIT: dict[str, Any] = {"color": ORANGE, "linewidth": 1.6, "linestyle": (0, (4, 2))}

POINTS_PER_INCH = 72  # sizes here are in points, and a point is shown as about one pixel
PHONE = (350, 270)
TEXT_SIZE = 12

_STYLE = {
    "font.size": TEXT_SIZE,
    "text.parse_math": False,  # so that $ is a currency
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "#e4e8ec",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.3,
    "legend.borderpad": 0.1,
    "svg.hashsalt": "shipgauge",  # the same ids, and so the same bytes, on every run
}
_one_at_a_time = threading.Lock()  # Matplotlib's settings and fonts belong to the whole process


def svg(draw: Callable[[Axes], None]) -> bytes:
    """Draw a chart as an SVG of a phone's width."""
    with _figure(*PHONE) as figure:
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot()
        draw(axes)
        _, labels = axes.get_legend_handles_labels()
        if len(labels) > 1:
            figure.legend(loc="outside upper left", ncols=len(labels) if len("      ".join(labels)) <= 42 else 2)
        return _saved(figure, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))


def png(draw: Callable[[Figure], None], width: int, height: int) -> bytes:
    """Draw a figure as a PNG, with two pixels to a point for sharp screens."""
    with _figure(width, height) as figure:
        draw(figure)
        return _saved(figure, format="png", dpi=2 * POINTS_PER_INCH, metadata={"Software": None})


def drawable(text: str) -> bool:
    """Tell whether Matplotlib's own font has every letter. It has no Chinese, for one."""
    with _one_at_a_time:
        font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
        return all(font.get_char_index(ord(letter)) for letter in text)


def text_width(text: str, size: float, weight: str) -> float:
    """Measure a line of text, in points."""
    with _one_at_a_time:
        font = font_manager.FontProperties(family="DejaVu Sans", size=size, weight=weight)
        return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


@contextmanager
def _figure(width: int, height: int) -> Iterator[Figure]:
    # "default" sets aside any matplotlibrc of the user's.
    with _one_at_a_time, matplotlib.style.context(["default", _STYLE]):
        yield Figure(figsize=(width / POINTS_PER_INCH, height / POINTS_PER_INCH))


def _saved(figure: Figure, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, **options)
    return buffer.getvalue()
