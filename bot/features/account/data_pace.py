"""What people say about how fast their data goes, and the warning that they ask for."""

from dataclasses import replace

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.correcting import replace_entry
from bot.chat.steps.trips import is_outside
from bot.chat.turn import Turn
from bot.services.estimating import data_left
from bot.services.estimating.concerns import ASKED, DATA_LEVEL, TOLD_AS_USED
from bot.services.sims.names import all_names
from bot.words import Intent, Meaning, Profile, Topic, Usage
from bot.words.adverts.brands import find_brand
from bot.words.own import everyday
from bot.words.own.weighing import size_named
from bot.words.subjects import lasting, pace
from bot.words.subjects.shown import only_states
from bot.words.subjects.sum_roles import sums_in
from bot.words.values.periods import day_until
from bot.words.values.text import fold
from engine.account.allowances import DataPeriod, data_period, data_volumes
from engine.advice.usage.log import MONTH_DAYS
from engine.records import HOME, Kind
from engine.times import DAY, HOUR, add_days, day_number

feature = Feature("data_pace", HelpPage.ACCOUNT)
_DATA_LEFT = Meaning(Intent.LEFT, Usage(Kind.DATA))
_OF_ANOTHER_PLAN = (Intent.ADVISE, Intent.COMPARE, Intent.ADVERT, Intent.TRIP)
# Without a figure, "low" is a fifth of the volume.
_LOW_DIVISOR = 5


def _period(turn: Turn) -> DataPeriod | None:
    return data_period(turn.sim.account) if turn.sim.account.held else None


def _is_about_data(turn: Turn, text: str) -> bool:
    """Whether it names data, or leaves its subject open while the talk is of data."""
    if pace.names_money(text):
        return False
    if pace.names_data(text):
        return True
    if sums_in(text, turn.now):
        return False
    if last := requests.last_meaning(turn):
        of_data = last.usage.kind == Kind.DATA or last.kb_left is not None or last.profile.kb
        return bool(of_data) or last.intent == Intent.THROTTLED
    account, asked = turn.sim.account, ASKED.get(turn.sim)
    bought = (held.booked for held, _ in data_volumes(account) if not held.product.is_plan)
    latest = max([account.data_gauge.since, *bought])
    if turn.now - latest < HOUR and latest >= max(account.last_reading, account.last_topup):
        return True
    return asked.about_data and turn.now - asked.warned < DAY


@feature.text()
def _wants_warning(turn: Turn, text: str, _: Meaning) -> bool:
    level = pace.data_warning(text)
    if level is None or not (period := _period(turn)):
        return False
    if level >= period.size:
        turn.say("data_pace.level_too_high", size=period.size)
        return True
    if level and pace.warns_by_use(text):
        level = period.size - level
    level = level or DATA_LEVEL.get(turn.sim) or period.size // _LOW_DIVISOR
    DATA_LEVEL.set(turn.sim, level)
    preferences = turn.person.preferences
    preferences.muted = [group for group in preferences.muted if group != "allowance"]
    buttons = [turn.button("estimates.give_data", "estimates.ask data")]
    estimate = data_left.estimate(turn.sim)
    turn.say("data_pace.level", buttons, level=level, estimate=estimate, period=period)
    return True


@feature.text()
def _states_need(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A need that is told by denying another figure, or by how soon the volume is gone."""
    last = requests.last_meaning(turn)
    if requests.follows_entry(turn) or pace.names_money(text):
        return False
    kb = pace.volume_insisted_on(text)
    if kb == 0:
        turn.hand_over("advise.ask")
        return True
    if kb is None and (gone := pace.gone_after(text)) and _is_about_data(turn, text):
        period = _period(turn)
        size = gone[1] or (period.size if period else None)
        kb = size * MONTH_DAYS // gone[0] if size else None
    if not kb:
        return False
    advises = Intent.ADVISE in (meaning.intent, last and last.intent)
    intent = Intent.ADVISE if advises else Intent.USUAL_USAGE
    requests.act(turn, Meaning(intent, profile=Profile(kb=kb), wishes=meaning.wishes))
    if not (advises or turn.sim.account.held):
        turn.hand_over("start.provider", text if find_brand(text) else "")
    return True


def _used_in_all(text: str, told: str, size: int) -> int | None:
    """The period's total, told as such, as a share, or beside the rest."""
    if (left := everyday.data_left(told, size)) is not None:
        return size - left
    return pace.used_so_far(text) or pace.total_beside_rest(text, size)


@feature.text()
def _tells_of_the_volume(turn: Turn, text: str, meaning: Meaning) -> bool:
    """What is gone is a reading, and "will it last?" beside a reading gets the same answer."""
    if not (period := _period(turn)):
        return False
    told, question = lasting.apart_from_enough(text)
    used, left = _used_in_all(text, told, period.size), None
    if pace.says_all_gone(text, [meaning.whose or "", *all_names(turn.household)]):
        is_of_data = meaning.intent == Intent.THROTTLED or _is_about_data(turn, text)
        left = 0 if is_of_data else None
    elif question and meaning.intent == Intent.READING and only_states(told):
        left = None if meaning.amount else meaning.kb_left
    lacks_unit = not used and left is None
    used = pace.used_so_far(pace.in_gigabytes(text)) if lacks_unit else used
    left = period.size - used if used else left
    there = meaning.usage.in_country
    is_abroad = there not in (None, HOME)
    if left is None or left < 0 or pace.names_money(text):
        return False
    # Outside the EU, the plan's volume does not hold.
    if is_abroad and (meaning.intent != Intent.LOG or is_outside(turn.sim, str(there))):
        return False
    start, last = len(turn.replies), requests.last_meaning(turn)
    reading = Meaning(Intent.READING, kb_left=left, whose=meaning.whose)
    if last and used and (last.intent, last.usage.kb) == (Intent.LOG, used):
        # The figure that was just entered as one use is the total.
        replace_entry(turn, turn.sim.last_entry, reading)
    elif is_abroad or lacks_unit:
        rivals = [meaning] if is_abroad else []
        requests.offer(turn, [reading, *rivals], turn.texts.render("words.which", text=None))
        return True
    else:
        requests.act(turn, reading)
    if used:
        TOLD_AS_USED.set(turn.sim, turn.now)
        turn.prefix(turn.texts.render("data_pace.as_total", used=used, period=period), start, "\n")
    if question and turn.entered:
        _lead_with_verdict(turn, question, start)
    if pace.asks_what_to_do(text):
        refill = turn.button("data_pace.refill", "data_pace.refill")
        buttons = [refill, turn.button("advice.advise", "advise")]
        turn.say("data_pace.what_now", buttons, period=period)
    return True


def _lead_with_verdict(turn: Turn, question: str, start: int) -> None:
    if period := _period(turn):
        until = day_until(fold(question), turn.now) or period.end
        values = {"estimate": data_left.estimate(turn.sim), "period": period, "until": until}
        text = turn.texts.render("data_pace.verdict", half=period.size // 2, **values)
        turn.prefix(text, start, "\n")


@feature.command("data_pace.refill")
def _refill(turn: Turn, _: str) -> None:
    turn.act_on(Meaning(Intent.RULE, topic=Topic.REFILL))


@feature.text(pace.daily_volume_in_doubt)
def _supposes_pace(turn: Turn, text: str, _: Meaning) -> bool:
    """The answer names the plan and its volume, since the question may be about another."""
    if not (period := _period(turn)) or find_brand(text):
        return False
    per_day, data = pace.daily_volume_in_doubt(text) or 1, data_left.estimate(turn.sim)
    days, left = day_number(period.end) - day_number(period.start), (data or period).left
    values = {"period": period, "days": days, "per_day": per_day, "need": per_day * days}
    ends = add_days(turn.now, left // per_day)
    turn.say("data_pace.supposed", plan=turn.account.plan.product, left=left, ends=ends, **values)
    return True


@feature.text()
def _asks_for_pace(turn: Turn, text: str, meaning: Meaning) -> bool:
    whether = lasting.asks_if_enough(text) and meaning.intent not in _OF_ANOTHER_PLAN
    whether = whether and not (meaning.usage.in_country or meaning.usage.item or meaning.name)
    whether = whether and not size_named(text) and meaning.usage.kind in (None, Kind.DATA)
    lasts = whether or pace.asks_if_it_lasts(text)
    if not lasts or not _period(turn):
        return False
    # On a contract, nothing but the data can run out.
    is_all_there_is = not turn.account.prepaid and not pace.names_money(text)
    if not (is_all_there_is or _is_about_data(turn, text)):
        return False
    start = len(turn.replies)
    requests.act(turn, replace(_DATA_LEFT, whose=meaning.whose))
    if whether:
        # After a reading in the same message there is no further answer, so it leads that one.
        _lead_with_verdict(turn, text, min(start, len(turn.replies) - 1))
    return True


@feature.text(pace.keeps_running_out)
def _keeps_running_out(turn: Turn, text: str, meaning: Meaning) -> bool:
    is_other = meaning.intent in (Intent.MY_PROVIDER, Intent.ADD_SIM)
    if is_other or meaning.name or any(map(str.isdigit, text)):
        return False
    if not turn.sim.account.held:
        turn.say("data_pace.plan_first")
        turn.hand_over("start.provider", text if find_brand(text) else "")
        return True
    if meaning.intent == Intent.ADVISE or not _period(turn):
        return False
    requests.remember(turn, _DATA_LEFT)
    turn.say("data_pace.how_soon", [turn.button("advice.advise", "advise")])
    return True
