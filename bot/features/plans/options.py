"""/options, /book and /cancel."""

import re
from dataclasses import dataclass

from bot.chat.buttons import Button, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.products import find_products, is_named, mirror_note
from bot.chat.turn import Turn, Unclear
from bot.words import Intent, Meaning, read_country, read_time
from engine.account.booking import earliest_end, last_notice_day, variant_for
from engine.account.state import Account
from engine.records import HOME, Kind, Record
from engine.tariffs.model import Product

feature = Feature("options", HelpPage.PLAN)
_SINCE = re.compile(r"\s+(?:seit|since)\s+", re.IGNORECASE)


@dataclass(frozen=True)
class _Booking:
    option: str


_COUNTRY = Question("book.country", _Booking)


def _offered(account: Account) -> list[Product]:
    return account.catalog.options_for(account.plan.product)


def _bookable(account: Account) -> list[Product]:
    return [o for o in _offered(account) if o.lasts is not None or not account.holding(o.id)]


def _as_booked(account: Account, option: Product) -> Product:
    held = account.holding(option.id)
    return held.product if held else variant_for(account, option) or option


@feature.command("options")
def options(turn: Turn, arguments: str) -> None:
    account = turn.account
    if len(found := find_products(arguments, _offered(account))) == 1:
        return _show(turn, found[0].id)
    held = [held.product for held in account.options]
    offered = [_as_booked(account, option) for option in _bookable(account)]
    names = {product.id: turn.name(product) for product in (*held, *offered)}
    buttons = [CommandButton(name, f"option.show {option_id}") for option_id, name in names.items()]
    return turn.say("options.overview", buttons, account=account, offered=offered)


@feature.command("option.show")
def _show(turn: Turn, option_id: str) -> None:
    account = turn.sim.account
    option = account.catalog.find(option_id)
    if not option or option.is_plan:
        return options(turn, "")
    held = account.holding(option.id) if option.lasts is None else None
    buttons: list[Button] = []
    if held:
        buttons = [turn.button("options.cancel", f"cancel {option.id}", once=True)]
    elif account.held and option.offered_with(account.plan.product):
        buttons = [turn.button("options.book", f"book {option.id}", once=True)]
    return turn.say(
        "options.card",
        buttons,
        option=_as_booked(account, option),
        held=held,
        offered=bool(buttons),
        ends=held and earliest_end(held, account.now),
        notice_by=held and last_notice_day(held, account.now),
    )


@feature.intent(Intent.OPTIONS)
def asked_about(turn: Turn, meaning: Meaning) -> None:
    product = turn.sim.account.catalog.products.get(meaning.usage.item or "")
    if not product:
        return options(turn, "")
    return turn.hand_over("plan.show", product.id) if product.is_plan else _show(turn, product.id)


@feature.intent(Intent.BOOK)
@feature.intent(Intent.CANCEL)
@feature.intent(Intent.PLAN)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    """A sentence is less certain than a command, so a tap confirms it."""
    if meaning.usage.item:
        return asked_about(turn, meaning)
    if meaning.intent == Intent.PLAN:
        held = turn.sim.account.held
        return turn.hand_over("plan.show", held[0].product.id if held else "")
    return book(turn, "") if meaning.intent == Intent.BOOK else cancel(turn, "")


def _choose(turn: Turn, action: str, text: str, choices: list[Product]) -> None:
    account = turn.account
    labels = [turn.texts.plain("options.label", option=_as_booked(account, o)) for o in choices]
    buttons = [
        CommandButton(label, f"{action} {option.id}", once=True)
        for label, option in zip(labels, choices, strict=True)
    ]
    turn.say("options.choose", buttons, action=action, text=text[:60], any=bool(choices))


@feature.command("book")
def book(turn: Turn, arguments: str) -> None:
    account = turn.account
    name, *since_text = _SINCE.split(arguments, maxsplit=1)
    since = read_time(since_text[0], turn.now) if since_text else None
    if since_text and (since is None or since > turn.now):
        raise turn.stop("general.bad_date", text=since_text[0][:60])
    everything = [p for p in account.catalog.products.values() if not p.is_plan]
    words = name.split()[:12]
    # The last words may be a country: "/book day-pass Türkei".
    for length in range(len(words), 0, -1):
        head, tail = " ".join(words[:length]), " ".join(words[length:])
        option = next((o for o in (*_offered(account), *everything) if is_named(head, o)), None)
        if option and (country := read_country(tail) if tail else HOME):
            return _book(turn, option, country, since)
    close = find_products(name, _bookable(account))
    return _choose(turn, "book", name, close or _bookable(account))


def _book(turn: Turn, option: Product, country: str, since: int | None) -> None:
    by_country = any(condition.in_areas for condition, _ in option.variants)
    usable = option.offered_with(turn.account.plan.product)
    if by_country and country == HOME and usable:
        text = turn.texts.render("options.which_country", option=option)
        return turn.ask(_COUNTRY, _Booking(option.id), text)
    outcome = turn.enter(Record(turn.now, Kind.BOOK, country=country, item=option.id, since=since))
    account = turn.account
    held = next((h for h in reversed(account.held) if h.product.id == option.id), None)
    return turn.say(
        "options.booked",
        [turn.button("money.topup", "topup")] if held and held.status == "unpaid" else [],
        option=option,
        held=held,
        outcome=outcome,
        account=account,
        mirror=mirror_note(turn),
    )


@feature.answer(_COUNTRY)
def _gave_country(turn: Turn, value: str, booking: _Booking) -> None:
    if (country := read_country(value)) in (None, HOME):
        raise Unclear
    _book(turn, turn.account.catalog.get(booking.option), str(country), None)


@feature.command("cancel")
def cancel(turn: Turn, arguments: str) -> None:
    account = turn.account
    known = [*(held.product for held in account.held), *account.catalog.products.values()]
    option = next(
        (product for product in known if arguments and is_named(arguments, product)), None
    )
    if not option:
        running = [held.product for held in account.options if held.product.lasts is None]
        return _choose(turn, "cancel", arguments, find_products(arguments, running) or running)
    outcome = turn.enter(Record(turn.now, Kind.CANCEL, item=option.id))
    return turn.say(
        "options.cancelled",
        option=option,
        ends=outcome.charges[0].detail.time,
        held=turn.account.holding(option.id),
        mirror=mirror_note(turn),
    )
