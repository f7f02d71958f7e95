"""The day of a change of plan. One that lies ahead is kept, and entered when it comes."""

from dataclasses import dataclass

from bot.chat import news
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import switching
from bot.chat.steps.leaving import entered_at
from bot.chat.steps.own_products import own_file, text_after
from bot.chat.steps.saving import COMPARED
from bot.chat.turn import Turn, Unclear
from bot.services.ledger import entries
from bot.services.ledger.kept import Kept
from bot.services.ledger.replaying import account_before
from bot.services.tariffs.brands import named_brand
from bot.words import Intent, Meaning
from bot.words.days import Event, read_dated
from engine.offers.offer import brand_key
from engine.records import Kind, Record
from engine.tariffs.own_file import OFFER, Edit
from engine.times import DAY, YEAR, local, midnight

feature = Feature("switching", HelpPage.PLAN)


@dataclass(frozen=True)
class _Planned:
    plan: str
    day: int


_PLANNED: Kept[_Planned | None] = Kept("planned switch", _Planned | None, None)
_DAY = Question[None]("plan.day")


@feature.command("plan.day")
def _ask_for_day(turn: Turn, _: str) -> None:
    if not _just_taken(turn):
        raise turn.stop("general.question_outdated")
    turn.ask(_DAY, None, turn.texts.render("switching.which_day"))


@feature.answer(_DAY)
def _gave_day(turn: Turn, text: str, _: None) -> None:
    back, ahead = (read_dated(f"{lead} {text}", turn.now) for lead in ("seit", "ab"))
    if not (back and ahead and _just_taken(turn)):
        raise Unclear
    # A day without a year is the nearer one.
    _move(turn, min(back.time, ahead.time, key=lambda time: abs(time - turn.now)))


@feature.text()
def _told_day(turn: Turn, text: str, meaning: Meaning) -> bool:
    dated = read_dated(text, turn.now) if turn.sim.account.held and not turn.replaces else None
    if not dated or dated.event not in (Event.SWITCH, Event.START):
        return False
    if local(dated.time).date() == local(turn.now).date() or meaning.intent == Intent.BOOK:
        return False
    meant = _meant(turn, dated.rest, meaning)
    is_recent = abs(dated.time - turn.now) < YEAR / 2
    if is_recent and _just_taken(turn) and not named_brand(text, turn.sim.account.catalog.market):
        _move(turn, dated.time)
    elif meant and dated.event == Event.SWITCH:
        _switch(turn, meant, dated.time)
    else:
        return False
    return True


def _meant(turn: Turn, text: str, meaning: Meaning) -> str | None:
    """The plan that a text names, or else the one that was compared last."""
    account = turn.sim.account
    compared = account.catalog.offered(turn.dialogue.recall(COMPARED) or "")
    compared = None if not compared or account.holding(compared.id) else compared
    if not (named := named_brand(text, account.catalog.market)):
        listed = account.catalog.offered(meaning.usage.item or "")
        return listed.id if listed and listed.is_plan else compared.id if compared else None
    if len(named.rows) == 1 and len(account.catalog.market.brands[named.brand]) > 1:
        return named.rows[0]
    if compared and brand_key(compared.provider) == brand_key(named.brand):
        return compared.id
    return named.rows[0] if len(named.rows) == 1 else None


def _just_taken(turn: Turn) -> bool:
    """Whether the last entry is a change from an earlier plan, made in the last days."""
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 10)
    change = next((f for f in facts if f.record.kind == Kind.PLAN and not f.record.since), None)
    is_recent = change and not change.imported and turn.now - change.record.time <= 7 * DAY
    return bool(is_recent and account_before(turn.sim, facts[0]).held)


def _move(turn: Turn, time: int) -> None:
    """Take back the change that was just entered, and make it on another day."""
    plan_id = turn.account.plan.product.id
    own = own_file(turn.account).products.get(plan_id)
    entries.undo(turn.sim)
    turn.changed()
    # What the undoing has changed is changed again at once, and not worth telling.
    turn.sim.side_effects.clear()
    account = turn.account
    if own and own_file(account).products.get(plan_id) != own:
        # The plan came with that entry, and is kept as an offer until its day.
        plan_id = own_file(account).free_id(OFFER)
        edit = Edit(plan_id, (own.offer, *own.abroad), is_new=True)
        turn.enter(Record(turn.now, Kind.TARIFF, item=text_after(turn, account, edit)))
    _switch(turn, plan_id, time)


def _switch(turn: Turn, plan_id: str, time: int) -> None:
    day, plan = midnight(local(time).date()), turn.account.catalog.get(plan_id)
    turn.dialogue.question = None
    if day <= turn.now:
        # Before the present plan was entered, that entry would undo the change.
        return switching.change_to(turn, plan, max(day, entered_at(turn)))
    _PLANNED.set(turn.sim, _Planned(plan_id, day))
    buttons = [turn.button("switching.call_off", "plan.stay")]
    return turn.say("switching.planned", buttons, plan=plan, day=day, account=turn.account)


@feature.command("plan.stay")
def _call_off(turn: Turn, _: str) -> None:
    _PLANNED.set(turn.sim, None)
    turn.say("switching.called_off", account=turn.account)


@feature.watch()
def _switch_when_due(turn: Turn) -> int | None:
    planned = _PLANNED.get(turn.sim)
    if not planned or planned.day > turn.now:
        return planned.day if planned else None
    _PLANNED.set(turn.sim, None)
    if not (plan := turn.account.catalog.offered(planned.plan)):
        raise turn.stop("switching.gone")
    if not turn.account.holding(plan.id):
        balance, start = turn.account.balance, len(turn.replies)
        switching.change_to(turn, plan, max(planned.day, entered_at(turn)))
        news.after_entry(turn, balance, start)
    return None
