"""The one style of all figures."""

from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]


def use_style() -> None:
    plt.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=COLOURS),
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlesize": "medium",
            "figure.constrained_layout.use": True,
            "figure.dpi": 130,
            "figure.facecolor": "white",  # opaque, so that the axes show on a dark page too
            "font.size": 10,
            "grid.color": "0.9",
            "grid.linewidth": 0.6,
            "legend.edgecolor": "none",
            "legend.fontsize": 9,
            "legend.framealpha": 0.9,
            "lines.linewidth": 1.5,
            "lines.markersize": 4,
        }
    )


def panels(columns: int = 1, *, height: float = 3.4, **options: Any) -> tuple[Figure, Any]:
    """A figure of the page's width, with its axes side by side."""
    return plt.subplots(1, columns, figsize=(6.6 if columns == 1 else 8, height), **options)


def label_peaks(ax: Axes, x: NDArray[Any], curves: NDArray[Any], first: int) -> None:
    """Draw a family of curves, each with its k written at its peak in place of a legend."""
    for k, curve in enumerate(curves, first):
        colour, peak = COLOURS[(k - first) % 2], curve.argmax()
        ax.plot(x, curve, color=colour, linewidth=1.2)
        text, align = (f"$k$ = {k}", "left") if k == first else (str(k), "center")
        place = {"xytext": (0, 3), "textcoords": "offset points", "ha": align, "fontsize": 8}
        ax.annotate(text, (x[peak], curve[peak]), **place)
    ax.set(xlim=(x[0], x[-1]), ylim=(0, 1.1 * curves.max()))
