"""Charts that stay readable on a phone: few elements, large type, figures written out.

Each function gives None where its picture would show no more than the sentence beside it.
"""

import io
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bot.chat.render.texts import Texts
from engine.account.state import Account
from engine.advice.choice import Choice, CostKind
from engine.advice.forecast import Forecast
from engine.advice.verdict import Verdict
from engine.money import CENT, EURO
from engine.times import DAY, local

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH_INCHES = 5.4
_DPI = 200
_LINE_CHARACTERS = 50
# A course with fewer steps than this is told as well by a list of dates.
_STEPS_MIN = 4
# Okabe and Ito's colours, which people with colour blindness can tell apart.
_COLOURS = {
    CostKind.FEES: "#0072B2",
    CostKind.CALLS: "#E69F00",
    CostKind.MESSAGES: "#CC79A7",
    CostKind.DATA: "#009E73",
    CostKind.ESTIMATED: "#BBBBBB",
}
_OWN_FEES = "#555555"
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


def cost_by_kind(
    verdict: Verdict, texts: Texts, plans: int, named: int, shown: Sequence[Choice] | None = None
) -> bytes | None:
    """The first `plans` of the ranking, or those `shown`, and the user's own.

    The text names `named` of them.
    """
    present = verdict.present
    if present and CostKind.ESTIMATED in present.by_kind and not present.plan.price_list.historic:
        # The text names the missing price, where the bar would have a stand-in.
        return None
    # A bar that lacks a price would look short for the wrong reason.
    fullest = present if present and verdict.best.knows_less_than(present) else verdict.best
    first = shown if shown is not None else verdict.ranking[:plans]
    choices = [c for c in first if not c.knows_less_than(fullest)]
    if present:
        others = [c for c in choices if not (c.is_same(present) and c.by_kind == present.by_kind)]
        choices = sorted([*others, present], key=lambda choice: choice.rank)
    kinds = [k for k in CostKind if any(c.by_kind.get(k, 0) >= CENT for c in choices)]
    if len(choices) < 2 or not kinds or (len(kinds) == 1 and len(choices) <= named + 1):
        return None
    axes = _axes(
        0.9 + 0.4 * (len(kinds) > 1) + 0.7 * len(choices), texts.plain("ranking.chart_title")
    )
    bars = {}
    for row, choice in enumerate(choices):
        left = 0
        for kind in kinds:
            width = max(0, choice.by_kind.get(kind, 0))
            colour = _OWN_FEES if choice is present and len(kinds) == 1 else _COLOURS[kind]
            bars[kind] = axes.barh(row, width, 0.4, left, color=colour)[0]
            left += width
        label = _bar_label(choice, choice is present, texts)
        axes.text(0, row - 0.24, label, va="bottom", size=12, in_layout=False)
        total = " " + texts.formats.eur(choice.per_30_days)
        axes.text(left, row, total, va="center", fontweight="bold", in_layout=False)
    widest = max(1, *(choice.per_30_days for choice in choices))
    axes.set(xlim=(0, widest * 1.3), ylim=(len(choices) - 0.6, -0.65))
    axes.set_axis_off()
    if len(kinds) > 1:
        labels = [texts.plain("ranking.chart_cost", kind=kind) for kind in kinds]
        axes.figure.legend(
            list(bars.values()), labels, loc="outside lower left", frameon=False,
            ncols=4 if len(kinds) < 5 else 3, handlelength=0.9, columnspacing=0.9,
            handletextpad=0.4,
        )  # fmt: skip
    return _png(axes)


def _bar_label(choice: Choice, is_present: bool, texts: Texts) -> str:
    mark = texts.plain("ranking.chart_mark", choice=choice, mine=is_present)
    title = texts.plain("ranking.title", choice=choice)
    room = max(10, _LINE_CHARACTERS - len(mark))
    name = title if len(title) <= room else title[: room - 1] + "…"
    return f"{name} ({mark})" if mark else name


def course(forecast: Forecast, account: Account, texts: Texts) -> bytes | None:
    """A prepaid balance until it runs out; on a postpaid plan, the cost adding up."""
    is_balance = account.prepaid and account.balance_known
    end = forecast.runs_out or forecast.until
    points = [point for point in forecast.course if point[0] < end]
    if len(points) <= _STEPS_MIN or end - account.now < 3 * DAY:
        return None
    points.append((end, points[-1][1]))
    days = [(time - account.now) / DAY for time, _ in points]
    euros = [(forecast.balance - cost if is_balance else cost) / EURO for _, cost in points]
    if max(euros) - min(euros) < max(euros) / 10:
        return None
    axes = _axes(3.8, texts.plain("forecast.chart_title", prepaid=is_balance))
    colour = _COLOURS[CostKind.FEES]
    axes.step(days, euros, where="post", color=colour, linewidth=2.5)
    axes.fill_between(days, euros, step="post", color=colour, alpha=0.12, linewidth=0)
    axes.set_ylim(bottom=0)
    if forecast.runs_out:
        axes.axvline(days[-1], color=_WARNING, linestyle="--")
        axes.text(
            days[-1], 1.01, texts.plain("forecast.chart_mark", time=end), color=_WARNING,
            fontweight="bold", ha="right", va="bottom", transform=axes.get_xaxis_transform(),
        )  # fmt: skip
    ticks = [int(days[-1]) * n // 3 for n in range(4)]
    axes.set_xticks(ticks, [texts.formats.short_date(local(account.now + n * DAY)) for n in ticks])
    axes.yaxis.set_major_formatter(
        lambda value, _: re.sub("[.,]00 ", " ", texts.formats.eur(round(value * EURO)))
    )
    axes.locator_params(axis="y", nbins=5)
    axes.grid(axis="y", alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    return _png(axes)
