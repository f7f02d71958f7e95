"""Inline mode: cost questions in any chat. Others read the answer, so it holds list prices only."""

from dataclasses import replace

from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import texts_for
from bot.chat.replies import InlineAnswer
from bot.chat.steps.usage import read_cost_question
from bot.services.advice import quotes
from bot.services.ledger import entries
from bot.services.ledger.sim import Sim
from engine.records import Kind

feature = Feature("inline", HelpPage.ADVICE)


@feature.inline()
def answer(sim: Sim, query: str) -> InlineAnswer:
    texts = texts_for(sim.person.language)
    entries.catch_up(sim)
    if not sim.account.held:
        return InlineAnswer(invitation=texts.label("start.start"))
    account = sim.account.unused_copy()
    meaning = read_cost_question(account, query, sim.now)
    usage = quotes.with_kind(meaning.usage)
    if meaning.doubts or not (usage.kind or usage.to_country or usage.in_country):
        return InlineAnswer(invitation=texts.label("cost.inline_hint"))
    messages = []
    for kind in [usage.kind] if usage.kind else [Kind.CALL, Kind.SMS]:
        asked = replace(usage, kind=kind, kb=usage.kb or (1024 if kind == Kind.DATA else None))
        asked, assumed = quotes.with_duration(account, asked)
        found = quotes.quotes(account, asked)
        messages.append(
            texts.render("cost.answer", quotes=found, account=account, usage=asked, assumed=assumed)
        )
    return InlineAnswer(tuple(messages))
