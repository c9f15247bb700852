"""One look for every figure: readable in greyscale and by colour-blind readers."""

import io
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from warnings import catch_warnings, filterwarnings

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

# From the Okabe-Ito palette. Colour never stands alone: each series has its own line and marker.
BLUE, ORANGE, GREEN, PURPLE, SKY, BLACK = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#000000",
)
GREY = "#666666"
_SERIES = (
    (BLUE, "-", "o"),
    (ORANGE, "--", "s"),
    (GREEN, "-.", "^"),
    (BLACK, ":", "D"),
    (PURPLE, (0, (5, 1, 1, 1, 1, 1)), "v"),
)
PANEL_INCHES = (3.7, 2.7)
_SETTINGS: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "lines.markersize": 4,
    "text.parse_math": False,  # a $ in a region's name is a dollar
    "svg.hashsalt": "quotacli",  # the same figure gives the same bytes
    "savefig.dpi": 150,
}
_NO_DATES: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
}

Drawing = Callable[[], Figure]


def series_style(number: int, markers: bool = False) -> dict[str, Any]:
    colour, _, marker = _SERIES[number % len(_SERIES)]
    line = _SERIES[(number + number // len(_SERIES)) % len(_SERIES)][1]
    return {"color": colour, "linestyle": line, "marker": marker if markers else None}


def panels(titles: Sequence[str], columns: int = 3) -> tuple[Figure, list[Axes]]:
    columns = max(min(columns, len(titles)), 1)
    rows = math.ceil(len(titles) / columns)
    size = (PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows + 0.3)
    figure = Figure(figsize=size, layout="constrained")
    return figure, [
        figure.add_subplot(rows, columns, n, title=title) for n, title in enumerate(titles, 1)
    ]


def whole_years(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    axes.ticklabel_format(axis="x", useOffset=False)


def shared_legend(figure: Figure, columns: int = 5) -> None:
    """One legend under all panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


@contextmanager
def _styled() -> Iterator[None]:
    with mpl.rc_context(), catch_warnings():
        mpl.rcdefaults()  # a user's matplotlibrc must not change a report
        mpl.rcParams.update(_SETTINGS)  # type: ignore[arg-type]
        filterwarnings("ignore", "Glyph .* missing from")
        yield


def draw(drawing: Drawing, banners: Sequence[str] = ()) -> Figure:
    """Headed by the marks of a draft or of simulated data."""
    with _styled():
        figure = drawing()
        if banners:
            short = ", ".join(banner.partition(":")[0] for banner in banners)
            figure.suptitle(short, color=ORANGE, fontweight="bold", fontsize=9)
    return figure


def render(drawing: Drawing, kind: str, banners: Sequence[str] = (), light: bool = False) -> bytes:
    """The figure as `png`, `svg` or `pdf`. A `light` SVG leaves the font to its reader."""
    saved = io.BytesIO()
    with _styled():
        mpl.rcParams["svg.fonttype"] = "none" if light else "path"
        draw(drawing, banners).savefig(saved, format=kind, metadata=_NO_DATES.get(kind))
    return saved.getvalue()
