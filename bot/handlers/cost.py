"""/cost and questions in plain words. Nothing here changes the account."""

from dataclasses import asdict, replace
from typing import Any

from bot.handlers.buttons import Button, Pick
from bot.handlers.feature import Feature
from bot.handlers.options import asked_about
from bot.handlers.turn import Turn, Unclear
from bot.handlers.usage import with_network
from bot.services import quotes
from bot.words import Meaning, Usage, find_names, read_usage_words, read_volume
from engine.account.state import Account

feature = Feature("cost")
_VOLUMES = ("1 MB", "10 MB", "100 MB", "1 GB")


def read_question(account: Account, text: str, now: int) -> Meaning:
    """The user's own list is tried first, so that its services win over other lists' namesakes."""
    meaning = read_usage_words(text, now, quotes.vocabulary(account), None)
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
    services = [item for item, words in names.items() if words[0] in meaning.doubts]
    if not services:
        raise turn.stop("cost.doubts", doubts=meaning.doubts[:3])
    rules = quotes.services(turn.account)
    words = turn.texts.formats.words
    buttons = [Pick(words(name)[:60], item) for item in services if (name := rules[item].name)]
    text = turn.texts.render("cost.which_service")
    return turn.ask("cost.service", text, buttons, asdict(meaning.usage), typed=False)


def _answer(turn: Turn, usage: Usage) -> None:
    account, usage = turn.account, quotes.with_kind(usage)
    if not usage.kind:
        if not (usage.to_country or usage.in_country):
            return cost(turn, "")
        kinds = ["call", "sms", "data"] if usage.in_country else ["call", "sms", "stay"]
        text = turn.texts.render("cost.which_kind", usage=usage)
        return turn.ask(
            "cost.kind", text, [turn.pick(k) for k in kinds], asdict(usage), typed=False
        )
    if usage.kind == "data" and usage.kb is None and usage.seconds is None:
        text = turn.texts.render("usage.which_volume", usage=usage)
        return turn.ask("cost.volume", text, [Pick(v, v) for v in _VOLUMES], asdict(usage))
    usage, assumed = quotes.with_duration(account, with_network(turn, usage))
    found = quotes.quotes(account, usage)
    buttons: list[Button] = []
    if usage.kind == "service" and found[0].charge.cost is not None:
        buttons = [turn.run("log_it", f"service {usage.item}", once=True)]
    return turn.say(
        "cost.answer", buttons, quotes=found, account=account, usage=usage, assumed=assumed
    )


@feature.answer("cost.service")
def _gave_service(turn: Turn, value: str, data: dict[str, Any]) -> None:
    _answer(turn, replace(Usage(**data), kind="service", item=value))


@feature.answer("cost.kind")
def _gave_kind(turn: Turn, value: str, data: dict[str, Any]) -> None:
    usage = Usage(**data)
    if value == "stay":
        return _answer(turn, replace(usage, in_country=usage.to_country, to_country=None))
    return _answer(turn, replace(usage, kind=value))


@feature.answer("cost.volume")
def _gave_volume(turn: Turn, value: str, data: dict[str, Any]) -> None:
    if (kb := read_volume(value)) is None:
        raise Unclear
    _answer(turn, replace(Usage(**data), kb=kb))
