"""Charts that stay readable on a phone: few elements, large type, figures written out."""

import io
import textwrap
from typing import TYPE_CHECKING, Any

from bot.chat.render.texts import Texts
from engine.account.state import Account
from engine.advice.forecast import Forecast
from engine.advice.verdict import Verdict, same
from engine.money import EURO
from engine.times import DAY, local

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH_INCHES = 5.4
_DPI = 200
_PLANS_SHOWN = 4
_LINE_CHARACTERS = 54
# Okabe and Ito's colours, which people with colour blindness can tell apart.
_COLOURS = {
    "fees": "#0072B2",
    "calls": "#E69F00",
    "messages": "#CC79A7",
    "data": "#009E73",
    "estimated": "#BBBBBB",
}
_WARNING = "#D55E00"


def _axes(height_inches: float, title: str) -> "Axes":
    # Imported on first use: matplotlib costs a second and 50 MB.
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    # A user's name for a plan is text, whatever dollar signs it holds.
    rcParams.update({"font.size": 13, "text.parse_math": False})
    figure = Figure(figsize=(_WIDTH_INCHES, height_inches), dpi=_DPI)
    figure.set_layout_engine("constrained", w_pad=0.12, h_pad=0.1)
    figure.suptitle(title, x=0.02, ha="left", fontweight="bold", fontsize=15)
    return figure.add_subplot()


def _png(axes: "Axes") -> bytes:
    file = io.BytesIO()
    figure: Any = axes.figure
    figure.savefig(file, format="png")
    return file.getvalue()


def cost_by_kind(verdict: Verdict, texts: Texts) -> bytes:
    choices = verdict.ranking[:_PLANS_SHOWN]
    present = verdict.present
    if present and not any(same(present, choice) for choice in choices):
        choices = [*choices, present]
    axes = _axes(1.3 + 0.8 * len(choices), texts.label("advice.chart_advice"))
    widest = max(1, *(choice.per_30_days for choice in choices))
    legend = {}
    for row, choice in enumerate(choices):
        left = 0
        for kind, colour in _COLOURS.items():
            if (cost := choice.by_kind.get(kind, 0)) > 0:
                legend[kind] = axes.barh(row, cost, 0.4, left, color=colour)[0]
                left += cost
        mine = bool(present and same(present, choice))
        mark = texts.plain("advice.chart_mark", choice=choice, mine=mine)
        title = texts.plain("advice.title", choice=choice)
        name = textwrap.shorten(title, _LINE_CHARACTERS - len(mark), placeholder=" …")
        axes.text(0, row - 0.26, f"{name} {mark}", va="bottom", size=12, in_layout=False)
        total = " " + texts.formats.eur(choice.per_30_days)
        axes.text(left, row, total, va="center", fontweight="bold", in_layout=False)
    axes.set(xlim=(0, widest * 1.3), ylim=(len(choices) - 0.6, -0.65))
    axes.set_axis_off()
    if kinds := [kind for kind in _COLOURS if kind in legend]:
        labels = [texts.label(f"advice.kind_{kind}") for kind in kinds]
        axes.figure.legend(
            [legend[kind] for kind in kinds], labels, loc="outside lower left", frameon=False,
            ncols=4 if len(kinds) < 5 else 3, handlelength=0.9, columnspacing=0.9,
            handletextpad=0.4,
        )  # fmt: skip
    return _png(axes)


def course(forecast: Forecast, account: Account, texts: Texts) -> bytes:
    """The balance day by day; on a postpaid plan, the cost adding up."""
    axes = _axes(
        3.8, texts.label("forecast.chart_balance" if account.prepaid else "forecast.chart_cost")
    )
    points = [*forecast.course, (forecast.until, forecast.course[-1][1])]
    days = [(time - account.now) / DAY for time, _ in points]
    euros = [(account.balance - cost if account.prepaid else cost) / EURO for _, cost in points]
    axes.step(days, euros, where="post", color=_COLOURS["fees"], linewidth=2.5)
    axes.axhline(0, color="black", linewidth=0.8)
    below = [min(0, value) for value in euros]
    axes.fill_between(days, below, step="post", color=_WARNING, alpha=0.25, linewidth=0)
    if forecast.runs_out:
        day = (forecast.runs_out - account.now) / DAY
        label = texts.plain("forecast.chart_mark", time=forecast.runs_out)
        side = "right" if day > days[-1] / 2 else "left"
        axes.axvline(day, color=_WARNING, linestyle="--")
        axes.text(
            day, 1.01, label, color=_WARNING, fontweight="bold", ha=side, va="bottom",
            transform=axes.get_xaxis_transform(),
        )  # fmt: skip
    ticks = [int(days[-1]) * n // 3 for n in range(4)]
    axes.set_xticks(ticks, [texts.formats.short_date(local(account.now + n * DAY)) for n in ticks])
    axes.yaxis.set_major_formatter(
        lambda value, _: (
            texts.formats.eur(round(value * EURO)).replace(",00 ", " ").replace(".00 ", " ")
        )
    )
    axes.locator_params(axis="y", nbins=5)
    axes.grid(axis="y", alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    return _png(axes)
