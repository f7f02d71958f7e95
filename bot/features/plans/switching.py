"""Which plan is taken, and on which day. One that lies ahead is noted for `next_plan`."""

from dataclasses import replace

from bot.chat import requests
from bot.chat.buttons import CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts, leaving, switching
from bot.chat.steps.advising.named_plans import (
    last_shown,
    offer_with_figures,
    plan_named,
    sibling_named,
)
from bot.chat.steps.drafts import DRAFT, LINE, AskedLine, Draft, Purpose
from bot.chat.steps.own_products import own_file, text_after
from bot.chat.steps.setting_up import first_request
from bot.chat.turn import Turn, Unclear
from bot.services.advice.ahead import Planned
from bot.services.ledger import entries
from bot.services.tariffs.brands import (
    has_figures_of,
    named_brand,
    names_another_brand,
)
from bot.services.tariffs.statements import as_on_the_market, read_statement, without_filler
from bot.words import NO_REQUEST, Intent, Meaning
from bot.words.messages.remarks import objects
from bot.words.own.contracts import names_only_a_month
from bot.words.own.told import read_told, says_whose
from bot.words.own.weighing import size_named, without_rejected
from bot.words.subjects.days import (
    Event,
    clauses_of,
    has_changed_plan,
    names_next_renewal,
    read_dated,
    read_later_start,
)
from bot.words.subjects.reminders import asks_for_reminder
from bot.words.subjects.stated import stated_in
from bot.words.values.periods import coming_day
from bot.words.values.text import fold
from engine.account.contract import contract_of
from engine.offers.offer import Offer, brand_key
from engine.records import Kind, Record
from engine.tariffs.own_file import OFFER, Edit
from engine.times import DAY, NEVER, YEAR, day_number, local, month_start

feature = Feature("switching", HelpPage.PLAN, leads=True)


_DAY = Question[None]("plan.day")
_DAY_OF = Question("plan.when", Planned, reads_sentences=True)
_NO_SWITCH = (Intent.TRIP, Intent.ADVISE, Intent.COMPARE)
_OF_A_PLAN = (Intent.CONTRACT_START, Intent.SWITCH_PLAN, Intent.MY_PROVIDER)


@feature.command("plan.day")
def _ask_for_day(turn: Turn, _: str) -> None:
    if not leaving.just_taken(turn):
        raise turn.stop("general.question_outdated")
    turn.ask(_DAY, None, turn.texts.render("switching.which_day", plan=turn.account.plan.product))


@feature.answer(_DAY)
def _gave_day(turn: Turn, text: str, _: None) -> None:
    if not leaving.just_taken(turn):
        raise Unclear
    _move(turn, _read_day(turn, text))


def _read_day(turn: Turn, text: str) -> int:
    """A day without a year is the nearer one."""
    days = filter(None, (read_dated(f"{lead} {text}", turn.now) for lead in ("seit", "ab")))
    if not (times := [day.time for day in days]):
        raise Unclear
    return min(times, key=lambda time: abs(time - turn.now))


@feature.command("plan.when")
def _ask_when(turn: Turn, arguments: str) -> None:
    """A plan's id, and perhaps the time to offer in place of the present plan's end."""
    plan_id, _space, stamp = arguments.partition(" ")
    named = int(stamp) if stamp.isdecimal() and len(stamp) == 10 else 0
    buttons = [turn.button("switching.today", f"plan {plan_id}", once=True)]
    contract = contract_of(turn.account)
    day = named or (contract.ends if contract else turn.account.plan.end)
    if day < NEVER and (named or not contract or contract.is_dated):
        label = turn.texts.plain("switching.from_day", day=day)
        buttons.append(CommandButton(label, f"plan.on {day} {plan_id}", True))
    question = turn.texts.render("switching.which_day", plan=turn.account.catalog.find(plan_id))
    turn.ask(_DAY_OF, Planned(plan_id, 0), question, buttons)


@feature.answer(_DAY_OF)
def _gave_when(turn: Turn, text: str, asked: Planned) -> None:
    catalog = turn.account.catalog
    named, plan = named_brand(text, catalog.market), catalog.find(asked.plan)
    if named and plan and brand_key(named.brand) != brand_key(plan.provider):
        raise Unclear
    _switch_on(turn, f"{_read_day(turn, text)} {asked.plan}")


@feature.command("plan.on")
def _switch_on(turn: Turn, arguments: str) -> None:
    """A time, and a plan's id or whatever was said of the plan."""
    stamp, _space, text = arguments.partition(" ")
    if not (stamp.isascii() and stamp.isdigit() and len(stamp) == 10):
        raise turn.stop("general.question_outdated")
    time, catalog = int(stamp), turn.account.catalog
    text = first_request.without_balance(text)
    named, offer = named_brand(text, catalog.market), without_filler(read_statement(text, turn.now))
    draft = turn.dialogue.about(DRAFT)
    is_of_draft = not named or (draft and any(o.provider == named.brand for o in draft.statements))
    row = catalog.market.offers[named.rows[0]] if named and len(named.rows) == 1 else None
    if (plan := catalog.offered(text)) and plan.is_plan:
        switching.take(turn, plan.id, time)
    elif offer.fee and (entered := offer_with_figures(turn, text, offer)):
        switching.take(turn, entered.id, time)
    elif offer.fee and row and has_figures_of(row, Offer(fee=offer.fee, kb=offer.kb)):
        drafts.show(turn, Draft(Purpose.OFFER, (row, replace(offer, name=None)), starts=time))
    elif offer.fee:
        offer = replace(offer, provider=offer.provider or (named.brand if named else None))
        offer = as_on_the_market(offer, catalog.market)
        drafts.show(turn, Draft(Purpose.OFFER, (offer,), starts=time))
    elif draft and draft.purpose == Purpose.OFFER and is_of_draft:
        drafts.show(turn, replace(draft, starts=time))
    elif (
        named and len(named.rows) == 1 and (named.is_all or catalog.market.brands[named.brand][1:])
    ):
        switching.take(turn, named.rows[0], time)
    else:
        rows = [catalog.get(row) for row in named.rows] if named else []
        buttons = [CommandButton(turn.name(p)[:60], f"plan.on {time} {p.id}", True) for p in rows]
        asked = AskedLine(offer=True, provider=named.brand if named else None, starts=time)
        turn.ask(LINE, asked, turn.texts.render("switching.which_plan", day=time), buttons)


@feature.text()
def _not_yet(turn: Turn, text: str, _: Meaning) -> bool:
    """The plan that was just entered "has not started yet, not until 3 April"."""
    time = read_later_start(text, turn.now) if turn.sim.account.held else None
    at_renewal = objects(text) and names_next_renewal(text, names_plan=True)
    if not ((time or at_renewal) and (before := leaving.just_taken(turn, or_joined=True))):
        return False
    if (time := time or before.plan.end) == NEVER:
        return False
    named = without_rejected(text)
    _move(turn, time, named if names_another_brand(named, turn.account) else "")
    return True


@feature.text(needs=Needs.PLAN)
def _named_sibling(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Another plan of the same brand is that plan, and never new figures for the present one."""
    account, dated = turn.account, read_dated(text, turn.now)
    at_renewal = names_next_renewal(text, names_plan=True) and turn.now < account.plan.end < NEVER
    has_it = says_whose(read_told(text), of_someone=bool(meaning.whose)) and "?" not in text
    is_dated = dated and dated.event != Event.DEBIT and meaning.intent not in _NO_SWITCH
    if not (at_renewal or is_dated or has_it or has_changed_plan(text)):
        return False
    if asks_for_reminder(text) or not (row := sibling_named(turn, text)):
        return False
    clauses = [(clause, requests.read(turn, clause)[0]) for clause in clauses_of(text)]
    top_ups = {clause: said for clause, said in clauses if said.best.intent == Intent.TOPUP}
    rest = ", ".join(clause for clause, _ in clauses if clause not in top_ups)
    said = read_statement(dated.rest if dated and not top_ups else rest, turn.now)
    figures = Offer(fee=said.fee, kb=said.kb)
    day = account.plan.end if at_renewal else dated.time if dated and is_dated else None
    if not (day or has_changed_plan(text) or has_figures_of(row, figures)):
        return False
    for each in top_ups.values():
        requests.carry_out(turn, [each])
    is_today = day is None or day_number(day) == day_number(turn.now)
    statements = (row,) if has_figures_of(row, figures) else (row, figures)
    if top_ups and turn.dialogue.expects_text:
        requests.postpone(turn, rest)
    elif is_today:
        is_new = day or has_changed_plan(text)
        drafts.show(turn, Draft(Purpose.NEW_PLAN if is_new else Purpose.RUNNING_PLAN, statements))
    elif day and statements[1:]:
        drafts.show(turn, Draft(Purpose.OFFER, statements, starts=day))
    else:
        switching.take(turn, row.market_id or "", day or turn.now)
    return True


@feature.text(names_next_renewal, needs=Needs.PLAN)
def _at_next_renewal(turn: Turn, text: str, meaning: Meaning) -> bool:
    if not turn.now < turn.account.plan.end < NEVER:
        return False
    _switch_on(turn, f"{turn.account.plan.end} {_meant(turn, text, meaning) or ''}")
    return True


@feature.text()
def _told_day(turn: Turn, text: str, meaning: Meaning) -> bool:
    dated = read_dated(text, turn.now) if turn.sim.account.held else None
    if not dated or meaning.intent == Intent.TRIP or asks_for_reminder(text):
        return False
    is_ahead, is_other = dated.time > turn.now, names_another_brand(text, turn.sim.account)
    if meaning.intent == Intent.REMIND and not (is_other or dated.event == Event.SWITCH):
        return False
    is_over = turn.account.plan.ends <= min(dated.time + DAY, turn.now)
    will_have = meaning.intent in (Intent.PLANNED, *_OF_A_PLAN)
    will_have |= says_whose(read_told(text), of_someone=bool(meaning.whose))
    is_next_plan = is_other and (is_over or (is_ahead and will_have))
    if dated.event not in (Event.SWITCH, Event.START) and not is_next_plan:
        return False
    is_option = meaning.intent == Intent.BOOK and (meaning.usage.item or meaning.choices)
    if local(dated.time).date() == local(turn.now).date() or is_option:
        return False
    is_recent = abs(dated.time - turn.now) < YEAR / 2
    is_unnamed = not named_brand(text, turn.sim.account.catalog.market)
    has_fee = bool(read_statement(dated.rest, turn.now).fee)
    is_unnamed &= not (has_fee or meaning.usage.in_country)
    is_switch = not has_fee and (dated.event == Event.SWITCH or (is_ahead and is_other))
    is_described = dated.event == Event.SWITCH and (has_fee or size_named(text))
    if is_recent and is_unnamed and leaving.just_taken(turn, or_joined=is_ahead):
        _move(turn, dated.time)
    elif is_switch and (meant := _meant(turn, dated.rest, meaning)):
        switching.take(turn, meant, dated.time)
    elif (is_ahead or is_next_plan) and (is_other or meaning.intent in _OF_A_PLAN or is_described):
        # A day ahead must neither be dropped, nor be taken for the present contract's start.
        _switch_on(turn, f"{dated.time} {dated.rest}")
    else:
        return False
    return True


@feature.text(needs=Needs.PLAN)
def _named_a_day(turn: Turn, text: str, _: Meaning) -> bool:
    """A coming day that is nothing else for sure may be that of the plan just taken or shown."""
    draft, shown = turn.dialogue.about(DRAFT), last_shown(turn, is_fresh=True)
    is_drafted = draft and draft.purpose == Purpose.OFFER and turn.dialogue.expects_text
    if "?" in text or not (shown or is_drafted) or asks_for_reminder(text):
        return False
    if any(value.measure != "day" for value in stated_in(text, turn.now)):
        # With a price or a volume it tells of something else, such as a rise.
        return False
    found, day = requests.read(turn, text)[0], coming_day(fold(text), turn.now)
    if not day or (found.sure and found.best.intent not in NO_REQUEST):
        return False
    contract = contract_of(turn.account)
    if contract and contract.is_dated and names_only_a_month(text):
        day = contract.ends if month_start(contract.ends) == month_start(day) else day
    if is_drafted:
        _switch_on(turn, str(day))
    elif len(shown) == 1:
        _ask_when(turn, f"{shown[0].id} {day}")
    return bool(is_drafted) or len(shown) == 1


def _meant(turn: Turn, text: str, meaning: Meaning) -> str | None:
    """The plan that a text names, or else the only one that was shown last."""
    account = turn.account
    listed, shown = account.catalog.offered(meaning.usage.item or ""), last_shown(turn)
    if named_brand(text, account.catalog.market):
        listed, shown = None, last_shown(turn, brand=account.plan.product.provider)
        shown = [] if names_another_brand(text, account) else shown
    plan = plan_named(turn, text) or (listed if listed and listed.is_plan else None)
    return plan.id if plan else shown[0].id if len(shown) == 1 and not size_named(text) else None


def _move(turn: Turn, time: int, instead: str = "") -> None:
    """Take back the last change, and make it on another day, or to the brand `instead`."""
    plan_id = turn.account.plan.product.id
    own = own_file(turn.account).products.get(plan_id)
    entries.undo(turn.sim)
    turn.changed()
    # What the undoing has changed is changed again at once, and not worth telling.
    turn.sim.side_effects.clear()
    account = turn.account
    if instead:
        named = named_brand(instead, account.catalog.market)
        return _switch_on(turn, f"{time} {named.brand if named else ''}")
    if own and own_file(account).products.get(plan_id) != own:
        # The plan came with that entry, and is kept as an offer until its day.
        plan_id = own_file(account).free_id(OFFER)
        edit = Edit(plan_id, (own.offer, *own.abroad), is_new=True)
        turn.enter(Record(turn.now, Kind.TARIFF, item=text_after(turn, account, edit)))
    return switching.take(turn, plan_id, time)
