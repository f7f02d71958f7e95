"""Inline mode: cost questions in any chat. Others read the answer, so it holds list prices only."""

from dataclasses import replace

from bot.chat.render.texts import plain, split_message, texts_for
from bot.features.cost import read_question
from bot.services.advice import quotes
from bot.services.ledger import entries
from bot.services.ledger.sim import Sim


def answer(sim: Sim, query: str) -> dict[str, object]:
    texts = texts_for(sim.person.language)
    # Telegram would otherwise show one user's cached answer to the next who asks the same.
    payload: dict[str, object] = {"is_personal": True, "cache_time": 0, "results": []}
    entries.catch_up(sim)
    if not sim.account.held:
        return payload | {"button": {"text": texts.label("start"), "start_parameter": "inline"}}
    account = quotes.list_prices(sim.account)
    meaning = read_question(account, query, sim.now)
    usage = quotes.with_kind(meaning.usage)
    if meaning.doubts or not (usage.kind or usage.to_country or usage.in_country):
        button = {"text": texts.label("inline_hint"), "start_parameter": "inline"}
        return payload | {"button": button}
    results = []
    for kind in [usage.kind] if usage.kind else ["call", "sms"]:
        asked = replace(usage, kind=kind, kb=usage.kb or (1024 if kind == "data" else None))
        asked, assumed = quotes.with_duration(account, asked)
        found = quotes.quotes(account, asked)
        text = texts.render(
            "cost.answer", quotes=found, account=account, usage=asked, assumed=assumed
        )
        title, _, rest = plain(text).partition("\n")
        content = {"message_text": next(split_message(text)), "parse_mode": "HTML"}
        article = {"type": "article", "id": kind, "title": title[:120], "description": rest[:200]}
        results.append(article | {"input_message_content": content})
    return payload | {"results": results}
