"""/cost and questions in plain words. Nothing here changes the account."""

from dataclasses import asdict, replace
from typing import Any

from bot.chat.buttons import Pick
from bot.chat.feature import Feature
from bot.chat.render.texts import LANGUAGES
from bot.chat.turn import Turn, Unclear
from bot.features.options import asked_about
from bot.features.usage import with_network
from bot.services.advice import quotes
from bot.words import Meaning, Usage, find_names, read_country, read_usage_words, read_volume
from engine.account.state import Account

feature = Feature("cost")
_VOLUMES = ("1 MB", "10 MB", "100 MB", "1 GB")
_ASPECTS = ("call to", "sms to", "call from", "sms from", "call_in from", "data from")


def read_question(account: Account, text: str, now: int) -> Meaning:
    """The user's own list is tried first, so that its services win over other lists' namesakes."""
    meaning = read_usage_words(text, now, quotes.vocabulary(account), None)
    if not meaning.usage.kind and (country := read_country(text)):
        return Meaning("cost", Usage(to_country=country))
    if meaning.usage == Usage():
        wider = read_usage_words(text, now, quotes.vocabulary(account, all_lists=True), None)
        return wider if wider.usage.kind == "service" else meaning
    return meaning


@feature.command("cost")
def cost(turn: Turn, arguments: str) -> None:
    if not arguments:
        buttons = [Pick(text, text) for text in turn.texts.export("cost.EXAMPLES")]
        return turn.ask("cost", turn.texts.render("cost.what"), buttons)
    meaning = read_question(turn.account, arguments, turn.now)
    products = find_names(arguments, quotes.vocabulary(turn.account).products)
    if len(products) == 1 and meaning.usage.kind != "service":
        nothing_else = not (meaning.usage.number or meaning.usage.to_country)
        if products[0] == arguments or (nothing_else and not meaning.usage.kind):
            return asked_about(turn, Meaning("options", Usage(item=products[0])))
    return _asked(turn, meaning)


@feature.answer("cost")
def _gave_question(turn: Turn, value: str, _: dict[str, Any]) -> None:
    meaning = read_question(turn.account, value, turn.now)
    if meaning.usage == Usage():
        raise Unclear
    _asked(turn, meaning)


@feature.intent("cost")
def _asked(turn: Turn, meaning: Meaning) -> None:
    if not meaning.doubts:
        return _answer(turn, meaning.usage)
    names = quotes.vocabulary(turn.account).services
    # A service's first two names are its German and its English one.
    shown = LANGUAGES.index(turn.person.language)
    buttons = [
        Pick(words[shown][:60], item) for item, words in names.items() if words[0] in meaning.doubts
    ]
    if not buttons:
        raise turn.stop("cost.doubts", doubts=meaning.doubts[:3])
    text = turn.texts.render("cost.which_service")
    return turn.ask("cost.service", text, buttons, asdict(meaning.usage), typed=False)


def _answer(turn: Turn, usage: Usage, country: str | None = None) -> None:
    """`country` is one that was named on its own; the other things to do with it are offered."""
    account, usage = turn.account, quotes.with_kind(usage)
    if not usage.kind:
        if not (country := usage.in_country or usage.to_country):
            return cost(turn, "")
        if usage.in_country:
            text = turn.texts.render("cost.which_kind", usage=usage)
            return _offer_aspects(turn, text, country)
        usage = replace(usage, kind="call")
    if usage.kind == "data" and usage.kb is None and usage.seconds is None:
        text = turn.texts.render("usage.which_volume", usage=usage)
        return turn.ask("cost.volume", text, [Pick(v, v) for v in _VOLUMES], asdict(usage))
    usage, assumed = quotes.with_duration(account, with_network(turn, usage))
    found = quotes.quotes(account, usage)
    text = turn.texts.render(
        "cost.answer", quotes=found, account=account, usage=usage, assumed=assumed
    )
    if country:
        return _offer_aspects(turn, text, country)
    can_log = usage.kind == "service" and found[0].charge.cost is not None
    turn.show(text, [turn.run("log_it", f"service {usage.item}", once=True)] if can_log else [])


def _offer_aspects(turn: Turn, text: str, country: str) -> None:
    buttons = [turn.pick(aspect.replace(" ", "_"), aspect) for aspect in _ASPECTS]
    turn.ask("cost.aspect", text, buttons, {"country": country}, typed=False)


@feature.answer("cost.service")
def _gave_service(turn: Turn, value: str, data: dict[str, Any]) -> None:
    _answer(turn, replace(Usage(**data), kind="service", item=value))


@feature.answer("cost.aspect")
def _gave_aspect(turn: Turn, value: str, data: dict[str, Any]) -> None:
    (kind, direction), country = value.split(), data["country"]
    usage = (
        Usage(kind, to_country=country) if direction == "to" else Usage(kind, in_country=country)
    )
    _answer(turn, usage, country)


@feature.answer("cost.volume")
def _gave_volume(turn: Turn, value: str, data: dict[str, Any]) -> None:
    if (kb := read_volume(value)) is None:
        raise Unclear
    _answer(turn, replace(Usage(**data), kb=kb))
