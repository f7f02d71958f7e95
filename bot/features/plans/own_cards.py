"""The buttons under the card of an own plan: details, single values, and removing it."""

import re
from dataclasses import dataclass, replace

from bot.chat.buttons import Choice, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import card_buttons, card_of, described, own_file, text_after
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.statements import read_statement
from bot.words.values.answers import does_not_know
from engine.offers.offer import Offer, stated
from engine.records import Kind, Record
from engine.tariffs.own_file import Edit

feature = Feature("own_cards", HelpPage.PLAN)
_STEPS = ("fee", "cycle", "minutes", "kb")
_EDITABLE = (*_STEPS, "prices", "more")


@dataclass(frozen=True)
class _Editing:
    """The value that is asked for: of the product `name`, or of a plan entered step by step."""

    name: str = ""
    key: str | None = None
    # The answers so far, when going step by step.
    line: tuple[str, ...] | None = None
    provider: str | None = None


_VALUE = Question("own.value", _Editing, sets_up=True)


@feature.command("own.card")
def _show_card(turn: Turn, product_id: str) -> None:
    account, buttons = turn.sim.account, card_buttons(turn, product_id)
    text = card_of(turn, product_id)
    if account.holding(product_id):
        standing = turn.render("own_plans.standing", account=account, postings=(), later=None)
        text += f"\n\n{standing}"
        buttons.append(turn.button("plans.all_plans", "plan.lists"))
    turn.show(text, buttons)


@feature.command("own.details")
def _show_details(turn: Turn, product_id: str) -> None:
    turn.show(card_of(turn, product_id, "details"))


@feature.command("own.list")
def _list(turn: Turn, _: str) -> None:
    account = turn.sim.account
    products = map(account.catalog.get, own_file(account).products)
    buttons = [CommandButton(turn.name(own)[:60], f"own.card {own.id}") for own in products]
    turn.say("own_cards.entries" if buttons else "own_cards.no_entries", buttons)


@feature.command("own.remove")
def _remove(turn: Turn, product_id: str) -> None:
    described(turn, product_id)
    text = text_after(turn, turn.sim.account, Edit(product_id))
    turn.enter(Record(turn.now, Kind.TARIFF, item=text))
    turn.say("own_cards.removed", [turn.undo_button()])


@feature.command("own.edit")
def _edit(turn: Turn, product_id: str) -> None:
    buttons = [turn.choice(f"own_cards.{key}", f"?{key}") for key in _EDITABLE]
    turn.ask(_VALUE, _Editing(product_id), turn.texts.render("own_cards.which_value"), buttons)


@feature.command("own.edit_fee")
def _edit_fee(turn: Turn, product_id: str) -> None:
    _ask_value(turn, _Editing(product_id, "fee"))


@feature.command("own.guide")
def _guide(turn: Turn, provider: str) -> None:
    _ask_value(turn, _Editing(key=_STEPS[0], line=(), provider=provider or None))


def _ask_value(turn: Turn, editing: _Editing) -> None:
    question = turn.texts.export("own_cards.QUESTIONS")[editing.key]
    buttons = [Choice(answer, answer) for answer in question["answers"]]
    turn.ask(_VALUE, editing, turn.texts.render("own_cards.question", key=editing.key), buttons)


@feature.answer(_VALUE)
def _gave_value(turn: Turn, value: str, editing: _Editing) -> None:
    if value.startswith("?") and value[1:] in _EDITABLE:
        return _ask_value(turn, replace(editing, key=value[1:]))
    if re.fullmatch(r"[\d.,]+", value) and editing.key:
        value += turn.texts.export("own_cards.QUESTIONS")[editing.key]["unit"]
    about = described(turn, editing.name).offer if editing.line is None else None
    offer = read_statement(value, turn.now, about)
    if editing.line and does_not_know(value):
        # What is left out is shown as assumed.
        value = ""
    elif offer.doubts or not stated(offer).keys() - {"to_country", "in_country"}:
        raise Unclear
    if editing.line is None:
        # In the period in which a running plan was set up, another figure mends a slip.
        held = turn.sim.account.holding(editing.name)
        purpose = Purpose.CORRECTION if held and held.joined else Purpose.AMENDMENT
        return saving.submit(turn, Draft(purpose, (offer,), editing.name))
    answers = (*editing.line, value)
    statements = [read_statement(answer, turn.now) for answer in answers]
    if len(answers) < len(_STEPS) and statements[0].fee:
        return _ask_value(turn, replace(editing, key=_STEPS[len(answers)], line=answers))
    brand = Offer(provider=editing.provider)
    return saving.submit(turn, Draft(Purpose.RUNNING_PLAN, (brand, *statements)))
