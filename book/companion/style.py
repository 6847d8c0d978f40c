"""The one style of all figures."""

from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.figure import Figure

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
