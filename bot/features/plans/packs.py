"""A data pack or travel pack bought in words: one tap adds its volume and takes its price."""

import re
from dataclasses import dataclass, replace

from bot.chat import abroad, journeys, requests, sims
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps.own_products import described, pack_as_option, travel_packs
from bot.chat.steps.products import mirror_note
from bot.chat.steps.trips import is_outside, packs_for
from bot.chat.turn import Done, Turn, Unclear
from bot.chat.waiting import note as note_unentered
from bot.services.advice import told_bills
from bot.services.estimating import outlook
from bot.services.ledger.kept import Kept
from bot.words import Intent, Meaning, Usage
from bot.words.adverts.abroad import places_in
from bot.words.own.packs import (
    asks_what_a_pack_has_left,
    gives_only_figures,
    later_start,
    names_travel_pack,
    read_extra_charge,
    read_pack,
    read_purchase,
    says_no_data,
    tells_of_refills,
    tells_of_travel_esim,
    times_bought,
)
from bot.words.subjects.days import read_past_day
from bot.words.subjects.pace import used_so_far
from bot.words.values.quantities import multiplied
from bot.words.values.text import fold
from engine.account.allowances import remainders
from engine.offers.offer import Offer, stated
from engine.records import HOME, Kind, Record
from engine.tariffs.schema import OWN_PREFIX
from engine.times import Span, add_days, day_number, local, midnight

feature = Feature("packs", HelpPage.PLAN, leads=True)
_ENTER, _ELSEWHERE, _DISCARD = "enter", "elsewhere", "discard"
# A travel pack is often paid by card.
_WAYS = (_ENTER, _ELSEWHERE)
_PACK = Question("pack.times", tuple[Offer, int], yes=_ENTER, no=_DISCARD, reads_sentences=True)
_START_WORDS_MAX = 7
_FACTS_MAX = 200
_AND = re.compile(r"(?i),? (?:und|and) ")
_NEVER_A_PACK = (Intent.NOTICE, Intent.REMIND, Intent.UNDO, Intent.CANCEL)


@dataclass(frozen=True)
class _Waiting:
    pack: Offer
    day: int
    with_trip: bool = False  # the day is its trip's first, and moves with that


_WAITING: Kept[_Waiting | None] = Kept("waiting pack", _Waiting | None, None)


@feature.text(tells_of_refills, needs=Needs.PLAN)
def _told_of_refills(turn: Turn, _text: str, _: Meaning) -> bool:
    """How much of them is left is not known, so only a reading can bring them in."""
    turn.say("packs.refills", [turn.button("estimates.give_data", "estimates.ask data")])
    return True


@feature.text(needs=Needs.PLAN)
def _told_of_esim(turn: Turn, text: str, _: Meaning) -> bool:
    """It is paid to another seller, so it is neither a pack of this SIM nor a plan to compare."""
    if not tells_of_travel_esim(text, is_of_a_stay=bool(abroad.stay(turn))):
        return False
    turn.say("trips.esim")
    return True


@feature.text(needs=Needs.PLAN)
def _told_of_charge(turn: Turn, text: str, _: Meaning) -> bool:
    """Day passes or a sum for roaming are entered like a pack that includes nothing."""
    saved = _pack_meant(turn, text)
    daily = saved.fee if saved and saved.cycle == Span(1, "days") else None
    if not (fee := read_extra_charge(text, daily)):
        return False
    # The passes of a trip that is over are on the bill of its days.
    trip = journeys.last_to(turn, saved.in_country if saved else None)
    last_day = trip.first_day and add_days(trip.first_day, (trip.days or 1) - 1)
    is_over = daily and last_day and last_day < turn.now and not fee % daily
    since = last_day if is_over and turn.account.plan.product.postpaid else None
    charge = Offer(fee=fee, one_off=True, since=read_past_day(text, turn.now) or since)
    if not _day_to_enter(turn, charge) and told_bills.holds(turn.sim, fee, charge.since):
        turn.say("bills.explained", more=fee, day=charge.since)
    else:
        _ask(turn, _as_charge(turn, charge))
    return True


def _pack_meant(turn: Turn, text: str) -> Offer | None:
    """The saved pack of the country that is named, or else the last one if it is called a pass."""
    packs, there = travel_packs(turn.account), abroad.stay(turn)
    named = [place.code for place in places_in(fold(text))] if packs else []
    last = list(packs)[-1:] if "pass" in fold(text) or names_travel_pack(text) else []
    countries = named or ([there] if there in packs else [*last])
    return next((replace(packs[c][1], name=None) for c in countries if c and c in packs), None)


@feature.command("pack.charge")
def _offer_charge(turn: Turn, amount: str) -> None:
    if not (amount.isdecimal() and int(amount)):
        raise turn.stop("general.nothing_changed")
    _ask(turn, _as_charge(turn, Offer(fee=int(amount))))


def _as_charge(turn: Turn, pack: Offer) -> Offer:
    name = turn.texts.plain("packs.charge")
    return Offer(name=name, fee=pack.fee, one_off=True, since=pack.since, cycle=Span(1, "days"))


@feature.text(needs=Needs.PLAN)
def _told_of_pack(turn: Turn, text: str, meaning: Meaning) -> bool:
    if meaning.intent in _NEVER_A_PACK:
        return False
    named = [each for each in (meaning.usage.item, *meaning.choices) if each]
    # A pack of the price list is booked by its name, and at its own price.
    if any(not each.startswith(OWN_PREFIX) for each in named):
        return False
    saved, times = _pack_meant(turn, text), times_bought(text)
    said = read_pack(text, turn.now) if saved and times else None
    if saved and said and said.fee in (None, saved.fee) and said.kb in (None, saved.kb):
        pack: Offer | None = replace(saved, since=said.since)
    else:
        pack = read_purchase(text, turn.now)
    if not pack or (named and pack.fee is None):
        return False
    *bought, last = _AND.split(text)
    told = requests.read(turn, last)[0]
    if bought and told.sure and told.best.intent == Intent.TOPUP:
        # The top-up has paid for the pack, so it comes first.
        pack = read_purchase(" ".join(bought), turn.now) or pack
        requests.carry_out(turn, [told])
    if names_travel_pack(text):
        pack = replace(pack, in_country=pack.in_country or abroad.stay(turn))
    _take(turn, pack, later_start(text, turn.now), times if pack.in_country and times else 1)
    return True


@feature.command("pack.own")
def _take_own(turn: Turn, option_id: str) -> None:
    _take(turn, replace(described(turn, option_id).offer, name=None), None)


def _take(turn: Turn, pack: Offer, day: int | None, times: int = 1) -> None:
    """A travel pack without a day of its own starts with its trip."""
    first = journeys.last_to(turn, pack.in_country).first_day or 0
    if first > turn.now and _is_whole(pack) and not (day or pack.since):
        return _put_off(turn, pack, first, with_trip=True)
    return _put_off(turn, pack, day) if day else _ask(turn, pack, times)


def _put_off(turn: Turn, pack: Offer, day: int, *, with_trip: bool = False) -> None:
    """Only what has happened is entered, so a pack waits for its first day."""
    _WAITING.set(
        turn.sim, _Waiting(replace(pack, since=midnight(local(day).date())), day, with_trip)
    )
    if turn.dialogue.about(_PACK):
        turn.dialogue.question = None
    turn.say("packs.later", [turn.button("packs.runs", "pack.waiting ask")], day=day)


@feature.watch()
def _remind_of_waiting(turn: Turn) -> int | None:
    waiting = _WAITING.get(turn.sim)
    day = waiting and journeys.last_to(turn, waiting.pack.in_country).first_day
    if waiting and waiting.with_trip and day != waiting.day:
        waiting = _Waiting(replace(waiting.pack, since=day), day, True) if day else None
        _WAITING.set(turn.sim, waiting)
    if not waiting or waiting.day > turn.now:
        return waiting.day if waiting else None
    if turn.is_news(f"pack {waiting.day} {waiting.pack.fee}"):
        buttons = [turn.button(f"packs.{how}", f"pack.waiting {how}", once=True) for how in _WAYS]
        turn.say("packs.reminder", buttons, pack=waiting.pack)
    return None


@feature.command("pack.beside")
def _beside_forecast(turn: Turn, _: str) -> None:
    """The pack for a coming trip may be paid by card, so a forecast names it beside its own sum."""
    waiting, saved = _WAITING.get(turn.sim), travel_packs(turn.account)
    packs = {country: pack for country, (_, pack) in saved.items()}
    packs |= {waiting.pack.in_country or HOME: waiting.pack} if waiting else {}
    for trip in journeys.told(turn) if turn.account.can_run_short else ():
        pack, first = packs.get(trip.country or ""), trip.first_day or 0
        if pack and pack.fee and first > turn.now:
            times, debit = (
                packs_for(pack, trip.days),
                outlook.until_debit(turn.sim, turn.account.held),
            )
            until = max(add_days(first, trip.days or 1) - 1, debit.time if debit else 0)
            lacks = outlook.look_ahead(turn.sim, until, top_up=-times * pack.fee).top_up
            turn.say("packs.beside", fee=pack.fee, times=times, until=until, lacks=lacks)


@feature.watch()
def _ask_again_after_top_up(turn: Turn) -> None:
    asked = turn.dialogue.about(_PACK) if Kind.TOPUP in turn.kinds_entered else None
    if asked and turn.dialogue.question and not turn.dialogue.question.is_latest:
        _ask(turn, *asked)


@feature.command("pack.waiting")
def _enter_waiting(turn: Turn, how: str) -> None:
    if not (waiting := _WAITING.get(turn.sim)):
        raise turn.stop("general.question_outdated")
    if how == "ask":
        return _ask(turn, replace(waiting.pack, since=None))
    return _answered(turn, how or _ENTER, (waiting.pack, 1))


@feature.text(asks_what_a_pack_has_left, needs=Needs.PLAN)
def _rest_of_travel_pack(turn: Turn, text: str, _: Meaning) -> bool:
    """The question is about the SIM that has such a pack, and never about the volume at home."""
    told = text.rpartition(". ")[0]
    facts = requests.read(turn, told) if told else []
    there = (facts[0].best.usage.in_country if facts else None) or abroad.stay(turn)
    is_away = bool(there and there != HOME and is_outside(turn.sim, there))
    if not (is_away or (names_travel_pack(text) and not facts)):
        return False
    requests.carry_out(turn, facts)
    for sim in (turn.sim, *(() if turn.is_sim_named else turn.household.sims)):
        for held in sim.account.options:
            pack = sim.account.catalog.offer_of(held.product.id)
            if pack and pack.in_country and held.end > turn.now:
                sims.turn_to(turn, sim)
                turn.act_on(Meaning(Intent.LEFT, Usage(Kind.DATA, item=held.product.id)))
                return True
    if waiting := _WAITING.get(turn.sim):
        _ask(turn, waiting.pack)
        return True
    if not (is_away or all(held.product.is_plan for held in turn.account.held)):
        return False
    turn.say("packs.none_runs")
    return True


@feature.text(used_so_far, intent=Intent.LOG, needs=Needs.PLAN)
def _total_on_travel_pack(turn: Turn, _text: str, meaning: Meaning) -> bool:
    """Of "2 GB here so far", only what the pack does not count as used yet is entered."""
    usage, offer_of = meaning.usage, turn.account.catalog.offer_of
    for rest in remainders(turn.account) if usage.in_country else ():
        pack, used = offer_of(rest.product.id), rest.size - rest.left
        if pack and pack.in_country == usage.in_country and usage.kb and used:
            if usage.kb > used:
                requests.act(turn, replace(meaning, usage=replace(usage, kb=usage.kb - used)))
            turn.act_on(Meaning(Intent.LEFT, Usage(Kind.DATA, item=rest.product.id)))
            return True
    return False


@feature.command("pack.ask")
def _ask_for_figures(turn: Turn, _: str) -> None:
    _ask(turn, Offer(one_off=True))


def _is_whole(pack: Offer) -> bool:
    return pack.fee is not None and bool(
        pack.includes_something or pack.name or (pack.in_country and pack.cycle)
    )


def _day_to_enter(turn: Turn, pack: Offer) -> int | None:
    """The own tariff is stored whole, so a pack cannot be dated before its last change."""
    if not pack.since or pack.since > turn.now:
        return None
    since = turn.sim.facts.latest(_FACTS_MAX, pack.since, turn.now + 1)
    changes = [fact.record.time for fact in since if fact.record.kind in (Kind.TARIFF, Kind.PLAN)]
    time = max(changes, default=pack.since)
    return time if day_number(time) == day_number(pack.since) and len(since) < _FACTS_MAX else None


def _ask(turn: Turn, pack: Offer, times: int = 1) -> None:
    ways = _WAYS if pack.in_country else (_ENTER,)
    buttons = [turn.choice(f"packs.{how}") for how in ways if _is_whole(pack)]
    buttons += [turn.choice("packs.no_data")] if pack.fee and not buttons else []
    text = turn.texts.render(
        "packs.question", pack=pack, times=times, day=_day_to_enter(turn, pack)
    )
    turn.ask(_PACK, (pack, times), text, [*buttons, turn.choice("drafts.discard")])
    if pack.fee or pack.includes_something:
        note_unentered(turn)


@feature.answer(_PACK)
def _answered(turn: Turn, value: str, asked: tuple[Offer, int]) -> None:
    pack, times = asked
    if value == _DISCARD:
        raise turn.stop("general.nothing_changed")
    if pack.fee and (value == "no_data" or says_no_data(value)):
        return _enter(turn, _as_charge(turn, pack), times)
    if value in _WAYS:
        return (
            _enter(turn, pack, times, by_card=value == _ELSEWHERE)
            if _is_whole(pack)
            else _ask(turn, pack)
        )
    value = multiplied(value)
    said = read_pack(value, turn.now)
    if len(value.split()) <= _START_WORDS_MAX and (day := later_start(value, turn.now)):
        pack = replace(pack, **stated(said))
        return _put_off(turn, pack, day)
    is_news = said.fee is not None or said.kb or said.cycle or said.since
    if not (is_news and gives_only_figures(value, turn.now)):
        raise Unclear
    return _ask(turn, replace(pack, **stated(said), doubts=said.doubts), times)


def _enter(turn: Turn, pack: Offer, times: int, *, by_card: bool = False) -> None:
    """The pack becomes an own option. Paid by card it is free, and its record has the price."""
    time = _day_to_enter(turn, pack) or turn.now
    option_id, records = pack_as_option(turn, replace(pack, fee=0) if by_card else pack, time)
    by_card_fee = pack.fee if by_card else None
    there = (abroad.stay_at(turn, time) if pack.name else pack.in_country) or HOME
    bought = Record(time, Kind.BOOK, country=there, item=option_id, amount=by_card_fee)
    try:
        outcome = turn.enter(*records, *[bought] * times)
    except Done:
        # The pack need not be typed again once the missing top-up is entered.
        _ask(turn, pack, times)
        raise
    if (waiting := _WAITING.get(turn.sim)) and pack.fee == waiting.pack.fee:
        _WAITING.set(turn.sim, None)
    account = turn.account
    if pack.name:
        return turn.say("packs.charged", [turn.undo_button()], fee=pack.fee, account=account)
    return turn.say(
        "options.booked",
        [turn.undo_button()],
        option=account.catalog.get(option_id),
        held=next((held for held in reversed(account.held) if held.product.id == option_id), None),
        outcome=outcome,
        account=account,
        mirror=mirror_note(turn),
    )
