"""/myplan and /compare: a tariff of today, from one line of its advert."""

import re
from dataclasses import replace
from typing import Any

from bot.chat.buttons import Button, Pick, Run
from bot.chat.feature import Feature
from bot.chat.render.texts import LANGUAGES, texts_for
from bot.chat.turn import Turn, Unclear
from bot.features import advice, start
from bot.features.plans import is_named
from bot.services.advice.advising import Scope
from bot.services.tariffs import own_plans, own_rows
from bot.services.tariffs.own_plans import OFFER, OPTION, PLAN, Entry, OwnFile
from bot.words import Meaning, read_offer
from engine.account.subscription import Standing
from engine.offers.offer import Offer
from engine.records import Record
from engine.tariffs.catalog import OWN_PREFIX
from engine.tariffs.problems import TariffError

feature = Feature("own plans")
_OPTION_WORD = re.compile(r"(?i)(?:option|add-?on|extra)\b:?\s*")
_GUIDE = ("fee", "cycle", "minutes", "kb")
_EDITABLE = (*_GUIDE, "prices", "more")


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
        raise turn.stop("own_plans.too_many", [turn.run("my_entries", "own.list")])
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
    text = turn.texts.render("own_plans.describe")
    return turn.ask("own.line", text, [turn.run("guide_me", "own.guide")], {"joining": True})


def describes_plan(text: str, meaning: Meaning) -> bool:
    """Whether a line that came without a command reads like an advert, or like a new fee."""
    if "?" in text:
        return False
    offer = read_offer(text)
    package = offer.cycle and (offer.kb or offer.minutes or offer.units)
    return bool(offer.fee and (package or meaning.intent == "plan"))


def ask_whose(turn: Turn, line: str) -> None:
    buttons = [turn.pick("is_mine"), turn.pick("compare")]
    turn.ask(
        "own.whose", turn.texts.render("own_plans.whose"), buttons, {"line": line}, typed=False
    )


@feature.answer("own.whose")
def _whose(turn: Turn, value: str, data: dict[str, Any]) -> None:
    if value == "compare":
        return compare(turn, data["line"])
    present = _present(turn)
    return _describe(turn, present or PLAN, _read(turn, data["line"]), joining=not present)


@feature.answer("own.line")
def _gave_line(turn: Turn, value: str, data: dict[str, Any]) -> None:
    if not own_plans.stated(read_offer(value)):
        raise Unclear
    if data.get("option"):
        return _add_option(turn, value)
    if data.get("offer"):
        return compare(turn, value)
    name = data.get("name") or _present(turn) or PLAN
    return _describe(turn, name, _read(turn, value), joining=data.get("joining", False))


def _describe(turn: Turn, name: str, offer: Offer, *, joining: bool = False) -> None:
    file, account = _file(turn), turn.sim.account
    was = file.entries.get(name)
    if own_plans.lacks_price_abroad(offer):
        raise turn.stop("own_plans.needs_price_abroad", offer=offer)
    entry = file.entries[name] = own_plans.amended(was, offer)
    if own_plans.lacks_price(entry.offer):
        guide = [turn.run("guide_me", "own.guide")] if name == PLAN else []
        raise turn.stop("own_plans.needs_price", guide)
    text = _text(turn, file)
    if joining:
        plan = account.shared.with_own(text).get(name)
        turn.say("own_plans.card", entry=entry, product=plan, assumed=own_rows, account=None)
        return start.begin(turn, plan, text)
    records = [Record(turn.now, "tariff", item=text)]
    held = account.plan if account.held and account.plan.product.id == name else None
    # An edited message starts the plan again, since its first version is being replaced.
    starts = any(fact.record.kind == "plan" and not fact.record.since for fact in turn.old)
    if starts or (name == PLAN and not held):
        records.append(Record(turn.now, "plan", item=name))
    elif (
        held
        and was
        and held.cycle
        and held.status == Standing.PAID
        and _recut(was.offer, entry.offer)
    ):
        records.append(Record(turn.now, "plan", item=name, since=held.start))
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
    buttons: list[Button] = [turn.run("change_values", f"own.edit {name}")]
    if held and not entry.plan:
        buttons += [turn.run("add_option", "own.option"), turn.run("my_entries", "own.list")]
        buttons += [] if held.in_force else [turn.run("already_running", "own.join")]
    elif not held:
        action = ("book", "book") if entry.plan else ("choose_plan", "plan")
        buttons.append(turn.run(action[0], f"{action[1]} {name}", once=True))
        buttons.append(turn.run("remove", f"own.remove {name}", once=True))
    product = account.catalog.get(name)
    shown = account if held else None
    assumed = None if brief else own_rows
    turn.say(
        "own_plans.card", buttons, entry=entry, product=product, assumed=assumed, account=shown
    )


@feature.command("own.join")
def _join(turn: Turn, _: str) -> None:
    start.begin(turn, turn.account.plan.product)


@feature.command("own.list")
def _list(turn: Turn, _: str) -> None:
    catalog = turn.sim.account.catalog
    names = _file(turn).entries
    buttons = [Run(turn.name(catalog.get(name))[:60], f"own.card {name}") for name in names]
    turn.say("own_plans.entries", buttons, any=bool(buttons))


@feature.command("own.remove")
def _remove(turn: Turn, name: str) -> None:
    file = _file(turn)
    if name not in file.entries:
        raise turn.stop("own_plans.gone")
    file.remove(name)
    turn.enter(Record(turn.now, "tariff", item=_text(turn, file)))
    turn.say("own_plans.removed", [turn.undo_button()])


@feature.command("own.edit")
def _edit(turn: Turn, name: str) -> None:
    buttons = [turn.pick(f"value_{key}", f"?{key}") for key in _EDITABLE]
    turn.ask("own.value", turn.texts.render("own_plans.which_value"), buttons, {"name": name})


@feature.command("own.guide")
def _guide(turn: Turn, _: str) -> None:
    _ask_value(turn, {"key": _GUIDE[0], "line": []})


def _ask_value(turn: Turn, data: dict[str, Any]) -> None:
    question = turn.texts.export("own_plans.QUESTIONS")[data["key"]]
    buttons = [Pick(answer, answer) for answer in question["answers"]]
    turn.ask("own.value", turn.texts.render("own_plans.question", key=data["key"]), buttons, data)


@feature.answer("own.value")
def _gave_value(turn: Turn, value: str, data: dict[str, Any]) -> None:
    if value.startswith("?") and value[1:] in _EDITABLE:
        return _ask_value(turn, data | {"key": value[1:]})
    if re.fullmatch(r"[\d.,]+", value) and "key" in data:
        value += turn.texts.export("own_plans.QUESTIONS")[data["key"]]["unit"]
    offer = read_offer(value)
    if offer.doubts or not own_plans.stated(offer):
        raise Unclear
    if "line" not in data:
        entry = _file(turn).entries.get(data["name"])
        if not entry:
            raise turn.stop("own_plans.gone")
        return _describe(turn, data["name"], offer)
    answers = [*data["line"], value]
    entry = None
    for answer in answers:
        entry = own_plans.amended(entry, read_offer(answer))
    assert entry
    if len(answers) < len(_GUIDE) and entry.offer.fee:
        return _ask_value(turn, {"key": _GUIDE[len(answers)], "line": answers})
    whole = entry.offer if entry.offer.fee else replace(entry.offer, fee=None)
    return _describe(turn, _present(turn) or PLAN, whole, joining=True)


@feature.command("own.option")
def _add_option(turn: Turn, arguments: str) -> None:
    plan, file = turn.account.plan.product, _file(turn)
    if not arguments:
        text = turn.texts.render("own_plans.describe_option")
        return turn.ask("own.line", text, data={"option": True})
    offer = _read(turn, arguments)
    if offer.fee is None:
        raise turn.stop("own_plans.describe_option")
    name = _replaced(turn, file, OPTION) or file.free_id(OPTION)
    file.entries[name] = Entry(offer, plan=plan.id)
    turn.enter(Record(turn.now, "tariff", item=_text(turn, file)))
    return _card(turn, name)


def _replaced(turn: Turn, file: OwnFile, prefix: str) -> str | None:
    """The entry that the message being edited had added."""
    earlier = (OwnFile.read(fact.record.item) for fact in turn.old if fact.record.kind == "tariff")
    names = [name for old in earlier for name in old.entries][-1:]
    return next((name for name in names if name.startswith(prefix) and name in file.entries), None)


@feature.command("compare")
def compare(turn: Turn, arguments: str) -> None:
    file = _file(turn)
    if not arguments:
        catalog = turn.sim.account.catalog
        offers = [name for name in file.entries if name.startswith(OFFER)]
        buttons = [Run(turn.name(catalog.get(name))[:60], f"compare {name}") for name in offers]
        buttons += [turn.run("my_entries", "own.list")] if offers else []
        text = turn.texts.render("own_plans.describe_offer")
        return turn.ask("own.line", text, buttons, {"offer": True})
    if arguments.startswith(OWN_PREFIX):
        return _compare(turn, arguments)
    if listed := next((p for p in turn.sim.account.shared.plans if is_named(arguments, p)), None):
        return advice.compare(turn, Scope(offer=listed.id))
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
    advice.compare(turn, Scope(offer=name))
    turn.replies[-1].text = f"{card}\n\n{turn.replies[-1].text}"
