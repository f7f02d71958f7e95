"""/options, /book and /cancel."""

import re
from dataclasses import dataclass, replace

from bot.chat import journeys
from bot.chat.buttons import Button, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.products import find_products, is_named, mirror_note
from bot.chat.turn import Turn, Unclear
from bot.services.advice import quotes
from bot.services.estimating import estimates
from bot.words import Intent, Meaning, read_country, read_time
from bot.words.subjects.phrases import points_at_an_offer
from engine.account.booking import earliest_end, last_notice_day, variant_for
from engine.account.state import Account
from engine.account.subscription import Standing
from engine.records import HOME, Kind, Record
from engine.tariffs.model import Product
from engine.times import NEVER

feature = Feature("options", HelpPage.PLAN)
_SINCE = re.compile(r"\s+(?:seit|since)\s+", re.IGNORECASE)


@dataclass(frozen=True)
class _Booking:
    option: str


_COUNTRY = Question("book.country", _Booking)


def _offered(account: Account) -> list[Product]:
    return account.catalog.options_for(account.plan.product)


def _bookable(account: Account) -> list[Product]:
    """What is suggested. A historic list's option suits only a plan that is historic too."""
    is_old = account.plan.product.price_list.historic
    suited = (o for o in _offered(account) if is_old or not o.price_list.historic)
    return [o for o in suited if o.lasts is not None or not account.holding(o.id)]


def _cancellable(account: Account) -> list[Product]:
    return [held.product for held in account.options if held.product.lasts is None]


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
    option = _as_booked(account, option)
    return turn.say(
        "options.card",
        buttons,
        option=option,
        after=estimates.balance_after(turn.sim, quotes.first_fee(option)),
        held=held,
        offered=bool(buttons),
        ends=held and earliest_end(held, account.now),
        notice_by=held and last_notice_day(held, account.now),
    )


@feature.intent(Intent.OPTIONS)
def asked_about(turn: Turn, meaning: Meaning) -> None:
    catalog = turn.sim.account.catalog
    if not (product := catalog.find(meaning.usage.item or "")):
        if not (named := [found for found in map(catalog.find, meaning.choices) if found]):
            return options(turn, "")
        shows = {True: "plan.show", False: "option.show"}
        buttons = [CommandButton(turn.name(p), f"{shows[p.is_plan]} {p.id}") for p in named]
        exclusive = named[0].group and len({each.group for each in named}) == 1
        return turn.say("options.which", buttons, exclusive=exclusive)
    return turn.hand_over("plan.show", product.id) if product.is_plan else _show(turn, product.id)


@feature.intent(Intent.PLAN)
def _which_plan(turn: Turn, meaning: Meaning) -> None:
    if meaning.usage.item or meaning.choices:
        return asked_about(turn, meaning)
    held = turn.sim.account.held
    return turn.hand_over("plan.show", held[0].product.id if held else "")


def _meant(turn: Turn, meaning: Meaning, among: list[Product]) -> list[Product]:
    """Those of these options that a sentence may mean: all, if it names none of them."""
    return [option for option in among if option.id in meaning.choices] or among


@feature.intent(Intent.BOOK)
def _book_in_words(turn: Turn, meaning: Meaning) -> None:
    option = turn.account.catalog.find(meaning.usage.item or "")
    if not option:
        return _choose_purchase(turn, "", _meant(turn, meaning, _bookable(turn.account)))
    if option.is_plan:
        return turn.act_on(replace(meaning, intent=Intent.SWITCH_PLAN))
    country = meaning.usage.in_country or meaning.usage.to_country or HOME
    return _book(turn, option, country, None, undo=True)


@feature.intent(Intent.CANCEL)
def _cancel_in_words(turn: Turn, meaning: Meaning) -> None:
    """Cancelling only ever offers what the user holds, whatever else has a similar name."""
    account = turn.account
    option = account.catalog.find(meaning.usage.item or "")
    if option and option.is_plan:
        return turn.hand_over("contract")
    if option:
        return _cancel(turn, option, undo=True)
    return _choose(turn, "cancel", "", _meant(turn, meaning, _cancellable(account)))


@feature.intent(Intent.KEEP)
def _keep(turn: Turn, meaning: Meaning) -> None:
    """Take a cancellation back. Where there is none, say that the option goes on."""
    account = turn.account
    renewing = [held for held in account.options if held.product.lasts is None]
    named = meaning.choices or ([meaning.usage.item] if meaning.usage.item else [])
    meant = [held for held in renewing if not named or held.product.id in named]
    cancelled = [held.product for held in meant if held.stops != NEVER]
    if len(cancelled) == 1:
        return _book(turn, cancelled[0], HOME, None, undo=True)
    if cancelled:
        return _choose(turn, "book", "", cancelled)
    return turn.say("options.kept", options=meant)


def _choose(turn: Turn, action: str, text: str, choices: list[Product], *more: Button) -> None:
    account = turn.account
    labels = [turn.texts.plain("options.label", option=_as_booked(account, o)) for o in choices]
    buttons = [
        CommandButton(label, f"{action} {option.id}", once=True)
        for label, option in zip(labels, choices, strict=True)
    ]
    turn.say("options.choose", [*buttons, *more], action=action, text=text[:60], any=bool(choices))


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
    if close:
        return _choose(turn, "book", name, close)
    return _choose_purchase(turn, name, _bookable(account))


def _choose_purchase(turn: Turn, text: str, among: list[Product]) -> None:
    """A table of prices is booked only by its name, since nobody buys one."""
    if points_at_an_offer(turn.text):
        raise turn.stop("options.no_list")
    for_sale = [option for option in among if option.advise or option.fee]
    if not for_sale and own_plan_id(turn.account):
        return turn.hand_over("pack.ask")
    more = [turn.button("packs.other", "pack.ask")] if own_plan_id(turn.account) else []
    return _choose(turn, "book", text, for_sale, *more)


def _book(
    turn: Turn, option: Product, country: str, since: int | None, *, undo: bool = False
) -> None:
    pack = turn.account.catalog.offer_of(option.id)
    if pack and pack.one_off and not since and journeys.to(turn, pack.in_country):
        return turn.hand_over("pack.own", option.id)
    by_country = any(condition.in_areas for condition, _ in option.variants)
    usable = option.offered_with(turn.account.plan.product)
    if by_country and country == HOME and usable:
        text = turn.texts.render("options.which_country", option=option)
        return turn.ask(_COUNTRY, _Booking(option.id), text)
    outcome = turn.enter(Record(turn.now, Kind.BOOK, country=country, item=option.id, since=since))
    account = turn.account
    held = next((h for h in reversed(account.held) if h.product.id == option.id), None)
    unpaid = held and held.status == Standing.UNPAID
    buttons = [turn.button("money.topup", "topup")] if unpaid else []
    return turn.say(
        "options.booked",
        [*buttons, turn.undo_button()] if undo else buttons,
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
        running = _cancellable(account)
        return _choose(turn, "cancel", arguments, find_products(arguments, running) or running)
    return _cancel(turn, option)


def _cancel(turn: Turn, option: Product, *, undo: bool = False) -> None:
    outcome = turn.enter(Record(turn.now, Kind.CANCEL, item=option.id))
    turn.say(
        "options.cancelled",
        [turn.undo_button()] if undo else [],
        option=option,
        ends=outcome.charges[0].detail.time,
        held=turn.account.holding(option.id),
        mirror=mirror_note(turn),
    )
