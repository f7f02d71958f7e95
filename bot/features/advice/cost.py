"""/cost and questions in plain words. Nothing here changes the account."""

from dataclasses import dataclass, replace

from bot.chat import abroad, requests
from bot.chat.buttons import Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.journeys import Journey
from bot.chat.render.texts import LANGUAGES
from bot.chat.steps import trips
from bot.chat.steps.usage import read_cost_question, with_network
from bot.chat.turn import Turn, Unclear
from bot.services.advice import quotes
from bot.services.advice.quotes import Quote
from bot.services.estimating import estimates, outlook
from bot.services.estimating.minutes_left import after_stated_calls
from bot.services.questions import rules
from bot.words import Intent, Meaning, Usage, find_names, read_country, read_volume
from bot.words.intent import Topic
from bot.words.values.rates import a_month
from engine.advice.estimate import NO_USE
from engine.records import HOME, INCOMING_KINDS, Kind

feature = Feature("cost", HelpPage.ADVICE)
_VOLUMES = ("1 MB", "10 MB", "100 MB", "1 GB")
_MONTHLY = 12
_ANY_COUNTRY = {"ausland", "abroad"}
_ASPECTS = ("call to", "sms to", "call from", "sms from", "call_in from", "data from")


@dataclass(frozen=True)
class _Place:
    country: str


_AT_HOME = Memory("cost at home", Meaning)
_WHAT = Question[None]("cost")
_SERVICE = Question("cost.service", Usage)
_VOLUME = Question("cost.volume", Usage)
_ASPECT = Question("cost.aspect", _Place)


@feature.command("cost")
def cost(turn: Turn, arguments: str) -> None:
    if not arguments:
        buttons = [Choice(text, text) for text in turn.texts.export("cost.EXAMPLES")]
        return turn.ask(_WHAT, None, turn.texts.render("cost.what"), buttons)
    meaning = read_cost_question(turn.account, arguments, turn.now)
    products = find_names(arguments, quotes.vocabulary(turn.account).products)
    if len(products) == 1 and meaning.usage.kind != Kind.SERVICE:
        nothing_else = not (meaning.usage.number or meaning.usage.to_country)
        if products[0] == arguments or (nothing_else and not meaning.usage.kind):
            return turn.act_on(Meaning(Intent.OPTIONS, Usage(item=products[0])))
    requests.remember(turn, meaning)
    return _asked(turn, meaning)


@feature.answer(_WHAT)
def _gave_question(turn: Turn, value: str, _: None) -> None:
    meaning = read_cost_question(turn.account, value, turn.now)
    if replace(meaning.usage, time=None) == Usage():
        raise Unclear
    _asked(turn, meaning)


@feature.intent(Intent.COST)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    """Without a place, it is about the country of the talk, and Germany is one tap away."""
    usage = abroad.placed(turn, meaning.usage)
    if usage != meaning.usage:
        turn.dialogue.keep(_AT_HOME, meaning)
    _asked(turn, replace(meaning, usage=usage))


@feature.command("cost.at_home")
def _at_home(turn: Turn, _: str) -> None:
    if not (meaning := turn.dialogue.recall(_AT_HOME)):
        raise turn.stop("general.question_outdated")
    abroad.note(turn, None, None)
    requests.act(turn, meaning)


def _asked(turn: Turn, meaning: Meaning) -> None:
    if not meaning.doubts:
        return _answer(turn, meaning.usage, asked=meaning)
    there = meaning.usage.in_country
    if meaning.usage.kind in INCOMING_KINDS and there == read_country(" ".join(meaning.doubts)):
        # "Wenn mich jemand in Istanbul anruft" does not say which of the two is there.
        uses = (replace(meaning.usage, in_country=each) for each in (there, HOME))
        text = turn.texts.render("cost.who_is_there", country=there)
        return requests.offer(turn, [Meaning(Intent.COST, use) for use in uses], text)
    undialled = meaning.usage.kind and not quotes.needs_number(meaning.usage.kind)
    if undialled and {doubt.casefold() for doubt in meaning.doubts} <= _ANY_COUNTRY:
        return turn.act_on(Meaning(Intent.RULE, topic=Topic.ABROAD))
    names = quotes.vocabulary(turn.account).services
    # A service's first two names are its German and its English one.
    shown = LANGUAGES.index(turn.person.language)
    buttons = [
        Choice(words[shown][:60], item)
        for item, words in names.items()
        if words[0] in meaning.doubts
    ]
    if not buttons:
        raise turn.stop("cost.doubts", doubts=meaning.doubts[:3])
    text = turn.texts.render("cost.which_service")
    return turn.ask(_SERVICE, meaning.usage, text, buttons, typed=False)


def _answer(
    turn: Turn, usage: Usage, country: str | None = None, asked: Meaning | None = None
) -> None:
    """`country` is one that was named on its own; the other things to do with it are offered."""
    account, usage = turn.account, quotes.with_kind(usage)
    if not usage.kind:
        if not (country := usage.in_country or usage.to_country):
            return cost(turn, "")
        if usage.in_country:
            text = turn.texts.render("cost.which_kind", usage=usage)
            return _offer_aspects(turn, text, country)
        if country != HOME and not account.plan.product.price_list.historic:
            # "Is Croatia extra?" may as well be about a stay.
            turn.say(
                "cost.as_a_stay", country=country, is_outside=trips.is_outside(turn.sim, country)
            )
        usage = replace(usage, kind=Kind.CALL)
    if usage.kind == Kind.DATA and not usage.kb and asked and (asked.amount or asked.asks_balance):
        usage = replace(usage, kb=1024)
    is_of_today = not account.plan.product.price_list.historic
    if usage.kind == Kind.DATA and usage.in_country not in (None, HOME) and is_of_today:
        if text := trips.priced_with_pack(turn, Journey(usage.in_country), usage.kb or 0):
            return turn.show(text)
        if not (usage.kb or usage.seconds or trips.is_outside(turn.sim, str(usage.in_country))):
            return turn.act_on(Meaning(Intent.EU_ROAMING, Usage(in_country=usage.in_country)))
        usage = usage if usage.seconds else replace(usage, kb=usage.kb or 1024)
    if usage.kind == Kind.DATA and usage.kb is None and usage.seconds is None:
        text = turn.texts.render("usage.which_volume", usage=usage)
        return turn.ask(_VOLUME, usage, text, [Choice(v, v) for v in _VOLUMES])
    usage, assumed = quotes.with_duration(account, with_network(turn, usage))
    found = sorted(quotes.quotes(account, usage), key=lambda quote: quote.total is None)
    if longer := quotes.by_next_digit(account, found[0]):
        return turn.say("cost.by_next_digit", quotes=longer, account=account)
    beyond = rules.beyond_minutes_abroad(account, found)
    if usage.kind == Kind.SERVICE and found[0].charge.reason == "no_row":
        names = quotes.vocabulary(account, all_lists=True).services.get(usage.item or "", ())
        if names[1:]:
            return turn.say("cost.no_service", name=names[LANGUAGES.index(turn.person.language)])
    text = turn.texts.render(
        "cost.answer", quotes=found, account=account, usage=usage, assumed=assumed, beyond=beyond
    )
    sums = _sums(turn, found, asked) if asked else []
    # A month's minutes are no single call, and would meet the included ones differently.
    is_month = sums and beyond and asked and asked.a_year == _MONTHLY
    is_reach = sums and assumed and all(each.total is not None for each in found)
    text = "\n".join(sums if is_month or is_reach else [*sums, text])
    if country:
        return _offer_aspects(turn, text, country)
    if usage.kind == Kind.SERVICE and found[0].charge.cost is not None:
        return turn.show(text, [turn.button("cost.log_it", f"service {usage.item}", once=True)])
    unplaced = turn.dialogue.recall(_AT_HOME)
    is_placed = asked and unplaced and asked.usage == abroad.placed(turn, unplaced.usage)
    turn.show(text, [turn.button("cost.at_home", "cost.at_home")] if is_placed else [])


def _if_estimated(turn: Turn) -> list[str]:
    money = estimates.balance(turn.sim)
    return (
        [turn.texts.render("estimates.rests_on", money=money)] if money and money.unlogged else []
    )


def _if_empty(turn: Turn, money: int | None) -> list[str]:
    is_empty = money is not None and money <= 0
    return [turn.texts.render("estimates.buys_nothing"), *_if_estimated(turn)] if is_empty else []


def _sums(turn: Turn, found: list[Quote], asked: Meaning) -> list[str]:
    """What is asked beyond one price: that of several, and the balance afterwards."""
    account, lines = turn.account, []
    totals = [each.total for each in found]
    said = asked.usage
    if not (said.seconds or said.kb or said.count) and said.kind != Kind.SERVICE:
        money = asked.amount or (
            estimates.balance_after(turn.sim, 0) if asked.asks_balance else None
        )
        drawn = after_stated_calls(turn.sim)
        most = [(q, quotes.most_for(drawn, q.record, money)) for q in found if money and money > 0]
        reach = [(quote, record) for quote, record in most if record]
        text = turn.texts.render("cost.reach", money=money, reach=reach, account=account)
        return (
            [text, *([] if asked.amount else _if_estimated(turn))]
            if reach
            else _if_empty(turn, money if all(totals) else None)
        )
    if asked.a_year:
        lines += _per_month(turn, found, asked.a_year)
    elif asked.times > 1:
        totals = [quotes.total_of_several(account, each.record, asked.times) for each in found]
        values = {"quotes": found, "totals": totals, "account": account}
        lines.append(turn.texts.render("cost.several", times=asked.times, **values))
    after = estimates.balance_after(turn.sim, totals[0] if len(totals) == 1 else None)
    if asked.asks_balance and after is not None:
        day = max(turn.now, said.time or 0)
        fees = outlook.look_ahead(turn.sim, day, NO_USE).total
        lines[:0] = [
            turn.texts.render("cost.balance_after", after=after - fees),
            *_if_estimated(turn),
        ]
        if fees:
            lines.insert(1, turn.texts.render("cost.after_fees", fees=fees))
    return lines


def _per_month(turn: Turn, found: list[Quote], a_year: int) -> list[str]:
    """What a habit comes to, on the kinds of line that have a price."""
    monthly = [quotes.per_month(turn.account, each.record, a_year) for each in found]
    if not (sums := sorted({each for each in monthly if each is not None})):
        return []
    priced = [each for each, total in zip(found, monthly, strict=True) if total is not None]
    text = turn.texts.render(
        "cost.per_month",
        sums=sums,
        times=a_year,
        monthly=a_month(found[0].record.seconds / 60 or found[0].record.count, a_year),
        at_most=any(part.rule.at_most for each in found for part in each.charge.parts),
        only=priced[0].record.number.partition(":")[0] if None in monthly else None,
        is_call=found[0].record.kind == Kind.CALL,
    )
    return [text]


def _offer_aspects(turn: Turn, text: str, country: str) -> None:
    buttons = [turn.choice("cost." + aspect.replace(" ", "_"), aspect) for aspect in _ASPECTS]
    turn.ask(_ASPECT, _Place(country), text, buttons, typed=False)


@feature.answer(_SERVICE)
def _gave_service(turn: Turn, value: str, usage: Usage) -> None:
    _answer(turn, replace(usage, kind=Kind.SERVICE, item=value))


@feature.answer(_ASPECT)
def _gave_aspect(turn: Turn, value: str, place: _Place) -> None:
    name, direction = value.split()
    kind, country = Kind(name), place.country
    usage = (
        Usage(kind, to_country=country) if direction == "to" else Usage(kind, in_country=country)
    )
    _answer(turn, usage, country)


@feature.answer(_VOLUME)
def _gave_volume(turn: Turn, value: str, usage: Usage) -> None:
    if (kb := read_volume(value)) is None:
        raise Unclear
    _answer(turn, replace(usage, kb=kb))
