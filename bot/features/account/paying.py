"""Keeping a prepaid plan paid: an automatic top-up, a late one, and a pause."""

from contextlib import suppress
from dataclasses import replace

from bot.chat import requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.replies import Reply
from bot.chat.steps import drafts
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.trips import read_trip
from bot.chat.turn import Done, Turn, Unclear
from bot.services.advice import standing
from bot.services.estimating import outlook
from bot.services.questions.expiry import expiry_of
from bot.words import Guess, Intent, Meaning, Topic, Usage, is_change
from bot.words.subjects import paying
from bot.words.subjects.entries.top_ups import balance_after_top_up
from bot.words.subjects.lasting import Asks, what_is_asked
from bot.words.subjects.paying import Automatic
from bot.words.subjects.reminders import asks_for_reminder
from bot.words.values.periods import day_until
from bot.words.values.text import fold
from engine.account.warnings import auto_topup_product, renews_for_money
from engine.offers.offer import Offer
from engine.times import DAY, NEVER, YEAR, day_number

feature = Feature("paying", HelpPage.ACCOUNT, leads=True)
_FIGURES = Question[None]("paying.automatic", reads_sentences=True, unbidden=True)
_OF_ANOTHER_KIND = (Intent.NOTICE, Intent.ADVERT, Intent.COMPARE)


def _applies(text: str, meaning: Meaning) -> bool:
    return not (meaning.intent in _OF_ANOTHER_KIND or asks_for_reminder(text))


@feature.text(needs=Needs.PREPAID)
def _automatic(turn: Turn, text: str, meaning: Meaning) -> bool:
    is_other = meaning.intent in (Intent.NOTICE, Intent.COMPARE) or asks_for_reminder(text)
    if standing.of(turn.sim) and _applies(text, meaning) and paying.ends_monthly(text):
        turn.hand_over("standing.stop")
        return True
    if not is_other and (monthly := paying.read_monthly(text)):
        if "?" in text and what_is_asked(text) == Asks.WHETHER:
            turn.hand_over("reach.monthly", str(monthly[0]))
        turn.hand_over("standing.offer", f"{monthly[0]} {monthly[1] or 0}")
        return True
    if not _applies(text, meaning):
        return False
    is_automatic = paying.speaks_of_automatic(text)
    if taken := paying.taken_from_bank(text, turn.now):
        top_up = Meaning(Intent.TOPUP, Usage(time=taken.time), taken.amount, whose=meaning.whose)
        # Without the word, it may have been the plan's fee, so it takes a tap.
        is_new = is_automatic and not auto_topup_product(turn.account)
        requests.carry_out(turn, [Guess((top_up,), is_new, text)])
        if is_new:
            _explain(turn)
        return True
    said = paying.read_automatic(text)
    is_one_top_up = meaning.intent == Intent.TOPUP and meaning.usage.time and not said.below
    if not is_automatic or is_one_top_up:
        return False
    changes_nothing = said.amount == 0 and not auto_topup_product(turn.account)
    if changes_nothing or not _propose(turn, said):
        _explain(turn)
    return True


def _propose(turn: Turn, said: Automatic) -> bool:
    """An automatic top-up is part of the plan, and is saved like any change to it."""
    if said.amount is None or said.below is None or not (plan := own_plan_id(turn.account)):
        return False
    offer = Offer(auto_topup_amount=said.amount, auto_topup_below=said.below)
    drafts.show(turn, Draft(Purpose.AMENDMENT, (offer,), plan))
    return True


def _explain(turn: Turn) -> None:
    if monthly := standing.of(turn.sim):
        buttons = [turn.button("standing.stop", "standing.stop")]
        return turn.say("standing.known", buttons, standing=monthly)
    product, can_count = auto_topup_product(turn.account), bool(own_plan_id(turn.account))
    text = turn.texts.render("paying.automatic", is_known=bool(product), can_count=can_count)
    return turn.ask(_FIGURES, None, text) if can_count else turn.show(text)


@feature.answer(_FIGURES)
def _gave_figures(turn: Turn, text: str, _: None) -> None:
    said = paying.read_automatic(text)
    if monthly := paying.read_monthly(f"top up {text}"):
        turn.hand_over("standing.offer", f"{monthly[0]} {monthly[1] or 0}")
    elif not (said.amount and _propose(turn, said)):
        raise Unclear


@feature.intent(Intent.PAUSE)
def _pause(turn: Turn, _: Meaning) -> None:
    if not (turn.account.prepaid and turn.account.plan.next_fee):
        raise turn.stop("paying.no_pause")
    buttons = [turn.button("paying.meanwhile", "paying.meanwhile")]
    ahead = outlook.look_ahead(turn.sim, turn.now + YEAR)
    fee = next((fee for fee in ahead.fees if fee.time >= (ahead.runs_out or NEVER)), None)
    stay, cycle = read_trip(turn, turn.text), turn.account.plan.cycle
    away = stay.period if stay.days and not stay.in_some_month else None
    until = away.end - 1 if away else day_until(fold(turn.text), turn.now)
    days = day_number(until) - day_number(fee.time) if until and fee else 0
    saved = fee.cost * days * DAY // cycle.mean_seconds if fee and cycle else 0
    values = {"fee": fee, "until": until, "days": days, "saved": saved}
    first = next((each for each in ahead.fees[:1] if each is not fee), None)
    turn.say("paying.pause", buttons, expiry=expiry_of(turn.sim), first=first, **values)
    if stay.days and (there := stay.usage.in_country or stay.usage.to_country):
        # Whoever pauses for a trip also needs the prices there.
        trip = replace(stay, intent=Intent.TRIP, usage=Usage(in_country=there), doubts=())
        requests.act(turn, trip)


@feature.command("paying.meanwhile")
def _meanwhile(turn: Turn, _: str) -> None:
    turn.act_on(Meaning(Intent.RULE, topic=Topic.NO_MONEY))


@feature.text()
def _still_due(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A plan costs its fee also while its owner is away."""
    before = paying.before_still_due(text)
    if before is None or not any(map(renews_for_money, turn.sim.account.held)):
        return False
    said = requests.read(turn, before) if before else []
    if any(each.best.intent in (Intent.CANCEL, Intent.CONTRACT_CANCELLED) for each in said):
        return False
    if not any(each.best.intent == Intent.TRIP for each in said) and not paying.is_away(text):
        return False
    if changes := [each for each in said if is_change(each.best)]:
        requests.carry_out(turn, changes)
    start = len(turn.replies)
    # A dated trip names the debits that fall into it.
    trips = (each.best for each in said if each.best.intent == Intent.TRIP)
    dated = next((trip for trip in trips if trip.days and trip.period), None)
    with suppress(Done):
        turn.act_on(dated or Meaning(Intent.NEXT_FEE, whose=meaning.whose))
    turn.prefix(turn.texts.render("paying.still_due"), start, "\n")
    return True


@feature.text()
def _balance_after_top_up(turn: Turn, text: str, meaning: Meaning) -> bool:
    """In "she topped up and now has 6.20", the figure is her balance."""
    if not (said := balance_after_top_up(text)):
        return False
    (balance, top_up), start = said, len(turn.replies)
    told = requests.read(turn, top_up) if top_up else []
    # The balance holds whatever came before it, so an unclear top-up need not hold it up.
    top_ups = [each for each in told if each.sure and not each.best.doubts]
    reading = Meaning(Intent.READING, amount=balance, whose=meaning.whose, ordered=True)
    requests.carry_out(turn, [*top_ups, Guess((reading,), True, text)])
    first = turn.replies[start] if len(turn.replies) >= start + 2 else None
    if top_ups and isinstance(first, Reply) and first.text.startswith("✅"):
        # The balance that the top-up alone gave is outdated already.
        del turn.replies[start]
        turn.prefix(first.text.partition("\n")[0], start, "\n")
    return True
