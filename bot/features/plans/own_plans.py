"""/myplan and /compare: a tariff of today, from one line of its advert."""

import re
from dataclasses import dataclass, replace

from bot.chat.buttons import Button, Choice, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import LANGUAGES, texts_for
from bot.chat.steps import joining as joining_steps
from bot.chat.steps.products import is_named
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs import own_plans, own_rows
from bot.services.tariffs.own_plans import OFFER, OPTION, PLAN, Entry, OwnFile
from bot.words import Intent, Meaning, read_offer
from engine.account.subscription import Standing
from engine.offers.offer import Offer
from engine.records import Kind, Record
from engine.tariffs.catalog import OWN_PREFIX
from engine.tariffs.problems import TariffError

feature = Feature("own_plans", HelpPage.PLAN)
_OPTION_WORD = re.compile(r"(?i)(?:option|add-?on|extra)\b:?\s*")
_GUIDE = ("fee", "cycle", "minutes", "kb")
_EDITABLE = (*_GUIDE, "prices", "more")
_MAY_BE_A_PLAN = (Intent.ADVISE, Intent.COST, Intent.OPTIONS, Intent.PLAN, Intent.UNKNOWN)


@dataclass(frozen=True)
class _Purpose:
    """What the line that is asked for describes: the plan to join, an option or an offer."""

    joining: bool = False
    option: bool = False
    offer: bool = False


@dataclass(frozen=True)
class _Advert:
    line: str


@dataclass(frozen=True)
class _Editing:
    """The value that is asked for: of the entry `name`, or of a plan entered step by step."""

    name: str = ""
    key: str | None = None
    # The answers so far, when going step by step.
    line: tuple[str, ...] | None = None


_LINE = Question("own.line", _Purpose, sets_up=True)
_WHOSE = Question("own.whose", _Advert)
_VALUE = Question("own.value", _Editing, sets_up=True)


def _file(turn: Turn) -> OwnFile:
    return OwnFile.read(turn.sim.account.own_text)


def _present(turn: Turn) -> str | None:
    """The id of the user's plan, if it is one of their own."""
    held = turn.sim.account.held
    return held[0].product.id if held and held[0].product.id in _file(turn).entries else None


def _read(turn: Turn, text: str) -> Offer:
    offer = read_offer(text)
    if offer.doubts or not own_plans.stated(offer):
        raise turn.stop("own_plans.not_understood", doubts=offer.doubts[:3])
    return offer


def _text(turn: Turn, file: OwnFile) -> str:
    """The file, if it is within its limits and a valid tariff."""
    tables = {language: texts_for(language).export("own_plans.NAMES") for language in LANGUAGES}
    names = {key: {lang: table[key] for lang, table in tables.items()} for key in tables["en"]}
    text = file.write(names)
    if len(file.entries) > own_plans.ENTRIES_MAX or len(text.encode()) > own_plans.TEXT_BYTES_MAX:
        raise turn.stop("own_plans.too_many", [turn.button("own_plans.my_entries", "own.list")])
    try:
        turn.sim.account.shared.with_own(text)
    except TariffError:
        raise turn.stop("own_plans.impossible") from None
    return text


@feature.command("myplan")
def myplan(turn: Turn, arguments: str) -> None:
    if found := _OPTION_WORD.match(arguments):
        return _add_option(turn, arguments[found.end() :])
    if arguments:
        return _describe(turn, _present(turn) or PLAN, _read(turn, arguments))
    if present := _present(turn):
        return _card(turn, present)
    return _ask_for_line(turn, "")


@feature.command("own.describe")
def _ask_for_line(turn: Turn, _: str) -> None:
    buttons = [turn.button("own_plans.guide_me", "own.guide")]
    turn.ask(_LINE, _Purpose(joining=True), turn.texts.render("own_plans.describe"), buttons)


@feature.text()
def _looks_like_a_plan(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Take a line without a command that reads like an advert, or like a new fee."""
    if "?" in text or meaning.intent not in _MAY_BE_A_PLAN:
        return False
    offer = read_offer(text)
    package = offer.cycle and (offer.kb or offer.minutes or offer.units)
    if not (offer.fee and (package or meaning.intent == Intent.PLAN)):
        return False
    buttons = [turn.choice("own_plans.is_mine"), turn.choice("own_plans.compare")]
    turn.ask(_WHOSE, _Advert(text), turn.texts.render("own_plans.whose"), buttons, typed=False)
    return True


@feature.answer(_WHOSE)
def _whose(turn: Turn, value: str, advert: _Advert) -> None:
    if value == "compare":
        return compare(turn, advert.line)
    present = _present(turn)
    return _describe(turn, present or PLAN, _read(turn, advert.line), joining=not present)


@feature.answer(_LINE)
def _gave_line(turn: Turn, value: str, purpose: _Purpose) -> None:
    if not own_plans.stated(read_offer(value)):
        raise Unclear
    if purpose.option:
        return _add_option(turn, value)
    if purpose.offer:
        return compare(turn, value)
    name = _present(turn) or PLAN
    return _describe(turn, name, _read(turn, value), joining=purpose.joining)


def _describe(turn: Turn, name: str, offer: Offer, *, joining: bool = False) -> None:
    file, account = _file(turn), turn.sim.account
    was = file.entries.get(name)
    if own_plans.lacks_price_abroad(offer):
        raise turn.stop("own_plans.needs_price_abroad", offer=offer)
    entry = file.entries[name] = own_plans.amended(was, offer)
    if own_plans.lacks_price(entry.offer):
        guide = [turn.button("own_plans.guide_me", "own.guide")] if name == PLAN else []
        raise turn.stop("own_plans.needs_price", guide)
    text = _text(turn, file)
    if joining:
        plan = account.shared.with_own(text).get(name)
        turn.say("own_plans.card", entry=entry, product=plan, assumed=own_rows, account=None)
        return joining_steps.begin(turn, plan, text)
    records = [Record(turn.now, Kind.TARIFF, item=text)]
    held = account.plan if account.held and account.plan.product.id == name else None
    # An edited message starts the plan again, since its first version is being replaced.
    starts = any(fact.record.kind == "plan" and not fact.record.since for fact in turn.replaces)
    if starts or (name == PLAN and not held):
        records.append(Record(turn.now, Kind.PLAN, item=name))
    elif (
        held
        and was
        and held.cycle
        and held.status == Standing.PAID
        and _recut(was.offer, entry.offer)
    ):
        records.append(Record(turn.now, Kind.PLAN, item=name, since=held.start))
    turn.enter(*records)
    if name.startswith(OFFER) and not held:
        return _compare(turn, name, brief=was is not None)
    return _card(turn, name, brief=was is not None and not own_plans.is_whole(offer))


def _recut(old: Offer, new: Offer) -> bool:
    """A corrected cycle or kind of billing also holds for the period that is running."""
    return (old.cycle, old.postpaid) != (new.cycle, new.postpaid)


@feature.command("own.card")
def _show_card(turn: Turn, name: str) -> None:
    _card(turn, name)


def _card(turn: Turn, name: str, *, brief: bool = False) -> None:
    """`brief` leaves out the assumptions, which the user has seen before."""
    account, entry = turn.sim.account, _file(turn).entries.get(name)
    if not entry:
        raise turn.stop("own_plans.gone")
    held = account.holding(name)
    buttons: list[Button] = [turn.button("own_plans.change_values", f"own.edit {name}")]
    if held and not entry.plan:
        buttons += [
            turn.button("own_plans.add_option", "own.option"),
            turn.button("own_plans.my_entries", "own.list"),
        ]
        buttons += [] if held.in_force else [turn.button("start.already_running", "own.join")]
    elif not held:
        action = ("options.book", "book") if entry.plan else ("plans.choose_plan", "plan")
        buttons.append(turn.button(action[0], f"{action[1]} {name}", once=True))
        buttons.append(turn.button("own_plans.remove", f"own.remove {name}", once=True))
    product = account.catalog.get(name)
    shown = account if held else None
    assumed = None if brief else own_rows
    turn.say(
        "own_plans.card", buttons, entry=entry, product=product, assumed=assumed, account=shown
    )


@feature.command("own.join")
def _join(turn: Turn, _: str) -> None:
    joining_steps.begin(turn, turn.account.plan.product)


@feature.command("own.list")
def _list(turn: Turn, _: str) -> None:
    catalog = turn.sim.account.catalog
    names = _file(turn).entries
    buttons = [
        CommandButton(turn.name(catalog.get(name))[:60], f"own.card {name}") for name in names
    ]
    turn.say("own_plans.entries", buttons, any=bool(buttons))


@feature.command("own.remove")
def _remove(turn: Turn, name: str) -> None:
    file = _file(turn)
    if name not in file.entries:
        raise turn.stop("own_plans.gone")
    file.remove(name)
    turn.enter(Record(turn.now, Kind.TARIFF, item=_text(turn, file)))
    turn.say("own_plans.removed", [turn.undo_button()])


@feature.command("own.edit")
def _edit(turn: Turn, name: str) -> None:
    buttons = [turn.choice(f"own_plans.value_{key}", f"?{key}") for key in _EDITABLE]
    turn.ask(_VALUE, _Editing(name), turn.texts.render("own_plans.which_value"), buttons)


@feature.command("own.guide")
def _guide(turn: Turn, _: str) -> None:
    _ask_value(turn, _Editing(key=_GUIDE[0], line=()))


def _ask_value(turn: Turn, editing: _Editing) -> None:
    question = turn.texts.export("own_plans.QUESTIONS")[editing.key]
    buttons = [Choice(answer, answer) for answer in question["answers"]]
    turn.ask(_VALUE, editing, turn.texts.render("own_plans.question", key=editing.key), buttons)


@feature.answer(_VALUE)
def _gave_value(turn: Turn, value: str, editing: _Editing) -> None:
    if value.startswith("?") and value[1:] in _EDITABLE:
        return _ask_value(turn, replace(editing, key=value[1:]))
    if re.fullmatch(r"[\d.,]+", value) and editing.key:
        value += turn.texts.export("own_plans.QUESTIONS")[editing.key]["unit"]
    offer = read_offer(value)
    if offer.doubts or not own_plans.stated(offer):
        raise Unclear
    if editing.line is None:
        entry = _file(turn).entries.get(editing.name)
        if not entry:
            raise turn.stop("own_plans.gone")
        return _describe(turn, editing.name, offer)
    answers = (*editing.line, value)
    entry = None
    for answer in answers:
        entry = own_plans.amended(entry, read_offer(answer))
    assert entry
    if len(answers) < len(_GUIDE) and entry.offer.fee:
        return _ask_value(turn, _Editing(key=_GUIDE[len(answers)], line=answers))
    whole = entry.offer if entry.offer.fee else replace(entry.offer, fee=None)
    return _describe(turn, _present(turn) or PLAN, whole, joining=True)


@feature.command("own.option")
def _add_option(turn: Turn, arguments: str) -> None:
    plan, file = turn.account.plan.product, _file(turn)
    if not arguments:
        text = turn.texts.render("own_plans.describe_option")
        return turn.ask(_LINE, _Purpose(option=True), text)
    offer = _read(turn, arguments)
    if offer.fee is None:
        raise turn.stop("own_plans.describe_option")
    name = _replaced(turn, file, OPTION) or file.free_id(OPTION)
    file.entries[name] = Entry(offer, plan=plan.id)
    turn.enter(Record(turn.now, Kind.TARIFF, item=_text(turn, file)))
    return _card(turn, name)


def _replaced(turn: Turn, file: OwnFile, prefix: str) -> str | None:
    """The entry that the message being edited had added."""
    earlier = (
        OwnFile.read(fact.record.item) for fact in turn.replaces if fact.record.kind == "tariff"
    )
    names = [name for old in earlier for name in old.entries][-1:]
    return next((name for name in names if name.startswith(prefix) and name in file.entries), None)


@feature.command("compare")
def compare(turn: Turn, arguments: str) -> None:
    file = _file(turn)
    if not arguments:
        catalog = turn.sim.account.catalog
        offers = [name for name in file.entries if name.startswith(OFFER)]
        buttons = [
            CommandButton(turn.name(catalog.get(name))[:60], f"compare {name}") for name in offers
        ]
        buttons += [turn.button("own_plans.my_entries", "own.list")] if offers else []
        text = turn.texts.render("own_plans.describe_offer")
        return turn.ask(_LINE, _Purpose(offer=True), text, buttons)
    if arguments.startswith(OWN_PREFIX):
        return _compare(turn, arguments)
    if listed := next((p for p in turn.sim.account.shared.plans if is_named(arguments, p)), None):
        return turn.hand_over("advise.compare", listed.id)
    offer = _read(turn, arguments)
    offers = [name for name in file.entries if name.startswith(OFFER)]
    if known := next((name for name in offers if file.entries[name].offer == offer), None):
        return _compare(turn, known)
    return _describe(turn, _replaced(turn, file, OFFER) or file.free_id(OFFER), offer)


def _compare(turn: Turn, name: str, *, brief: bool = True) -> None:
    if not (entry := _file(turn).entries.get(name)) or entry.plan:
        raise turn.stop("own_plans.gone")
    product = turn.sim.account.catalog.get(name)
    assumed = None if brief else own_rows
    card = turn.texts.render(
        "own_plans.card", entry=entry, product=product, assumed=assumed, account=None
    )
    turn.hand_over("advise.compare", name)
    turn.prefix(card, -1)
