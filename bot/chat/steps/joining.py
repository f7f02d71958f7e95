"""The first questions for joining a plan that is running already. /start takes the answers."""

from dataclasses import dataclass

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.turn import Turn
from engine.money import EURO
from engine.tariffs.model import Product
from engine.times import add_days, add_months


@dataclass(frozen=True)
class Joining:
    plan: str
    # A new own tariff file that holds the plan, to be stored with it.
    tariff: str = ""
    balance: int | None = None


BALANCE = Question("start.balance", Joining, sets_up=True)
SINCE = Question("start.since", Joining, sets_up=True)
STARTS_NOW = "new"


def begin(turn: Turn, plan: Product, tariff: str = "") -> None:
    joining = Joining(plan.id, tariff)
    if plan.postpaid:
        return ask_since(turn, plan, joining)
    amounts = [Choice(turn.texts.formats.eur(n * EURO), f"{n} €") for n in (0, 5, 10, 15, 25)]
    return turn.ask(BALANCE, joining, turn.texts.render("start.balance", plan=plan), amounts)


def ask_since(turn: Turn, plan: Product, joining: Joining) -> None:
    buttons = since_buttons(turn, plan)
    if not turn.sim.account.holding(plan.id):
        buttons.append(turn.choice("start.starts_now", STARTS_NOW))
    turn.ask(SINCE, joining, turn.texts.render("start.since", product=plan), buttons)


def since_buttons(turn: Turn, product: Product) -> list[Button]:
    """Likely dates. Their values are times, since a button may be tapped on a later day."""
    if product.postpaid:
        times = {f"months_ago_{n}": add_months(turn.now, -n) for n in (6, 12, 24)}
    else:
        times = {f"days_ago_{n}": add_days(turn.now, -n) for n in (0, 7, 14, 21)}
    return [turn.choice(f"start.{label}", f"@{time}") for label, time in times.items()]
