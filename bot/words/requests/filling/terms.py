"""Fills the questions about plans and options: which is meant, its rules, and what is left."""

from dataclasses import replace

from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon, products
from bot.words.messages.sentence import Sentence
from bot.words.requests.filling.habits import fill_worth, foreign_country
from bot.words.requests.filling.past import narrowing, with_abroad
from bot.words.values.rates import rate_in
from bot.words.values.text import fold, pattern
from engine.records import HOME

_EUROS = pattern(r"€|euro|konto|account")
_ENOUGH_FOR = pattern(r"\b(?:enough|reich(?:t|en)|lang(?:t|en)|genug)\b.*\b(?:for|für)\b")
_FOR_PLANS = {
    Intent.BOOK: Intent.SWITCH_PLAN,
    Intent.CANCEL: Intent.CONTRACT,
    Intent.OPTIONS: Intent.PLAN,
    Intent.OPTION_PAYS: Intent.ADVISE,
}


def fill_left(intent: Intent, sentence: Sentence) -> Meaning:
    kind = (sentence.usage if sentence.is_measured else narrowing(sentence)).kind
    several = any(fold(doubt) in lexicon.USAGE for doubt in sentence.priced.doubts)
    several = several or all(each & set(sentence.words) for each in (lexicon.MINUTE, lexicon.SMS))
    asked = Usage(kind.outgoing if kind and not several else None)
    if sentence.says(_ENOUGH_FOR) and not (several or rate_in(sentence.plain)):
        # "Enough left for a 30 MB podcast?"
        asked = replace(asked, seconds=sentence.usage.seconds, kb=sentence.usage.kb)
    return Meaning(intent, asked)


def fill_balance(intent: Intent, sentence: Sentence) -> Meaning:
    """A question that names minutes, messages or data and no money is about the allowance."""
    about_money = lexicon.MONEY.intersection(sentence.words) or sentence.says(_EUROS)
    left = fill_left(Intent.LEFT, sentence)
    allowance = left.usage.kind and not (about_money or sentence.says(cues.PAST) or sentence.items)
    return left if allowance and lexicon.CALL.isdisjoint(sentence.words) else Meaning(intent)


def _named_products(intent: Intent, sentence: Sentence) -> tuple[str, ...]:
    known = sentence.vocabulary
    adds = intent == Intent.BOOK
    groups = (known.offered - known.held, known.held) if adds else (known.held, known.offered)
    if sentence.items:
        ids = products.preferred(sentence.items, *groups)
        # In "die Surf Flat, die mit Plus" the name may go on after a gap.
        longer = (key.rpartition("-") for key in sorted(known.offered) if adds)
        ids += tuple(f"{a}-{b}" for a, _, b in longer if a in ids and b in sentence.words)
        sized = sentence.is_measured and len(ids) > 1
        return (sized and products.described(sentence.usage, set(), frozenset(ids), known)) or ids
    figures = set(sentence.loose_figures)
    figures |= {sentence.usage.number or ""} - {""}
    usage = replace(sentence.usage, kind=narrowing(sentence).kind)
    usage = sentence.usage if sentence.is_measured else usage
    if len(usage.number or "") in (3, 4) and lexicon.ABOUT_USE.isdisjoint(sentence.words):
        # "The 1000" is a size, and no number to call.
        usage = replace(usage, kind=None)
    if not (lexicon.PACKS.intersection(sentence.words) or usage.kind or figures):
        return ()
    general = not (usage.kind or usage.line or figures)
    if general and intent in (Intent.OPTIONS, Intent.BOOK):
        return ()
    only_held = general or intent in (Intent.CANCEL, Intent.KEEP, Intent.RULE)
    found = (products.described(usage, figures, g, known) for g in groups[: 1 if only_held else 2])
    return next(filter(None, found), ())


def fill_product(intent: Intent, sentence: Sentence) -> Meaning | None:
    known, ids = sentence.vocabulary, _named_products(intent, sentence)
    is_plan = "PLAN" in sentence.words and known.plans.issuperset(ids)
    if intent in (Intent.PLAN, Intent.SWITCH_PLAN) and not is_plan:
        return None if sentence.items else Meaning(Intent.PLAN)
    if is_plan and intent in _FOR_PLANS:
        intent = _FOR_PLANS[intent]
    if intent in (Intent.OPTION_PAYS, Intent.ADVISE):
        return fill_worth(ids, sentence)
    if len(ids) == 1:
        country = foreign_country(sentence) if intent == Intent.BOOK else None
        return Meaning(intent, Usage(item=ids[0], in_country=country))
    return Meaning(intent, choices=ids[:8])


def fill_rule(topic: Topic, sentence: Sentence) -> Meaning:
    ids = _named_products(Intent.RULE, sentence)
    item = ids[0] if len(ids) == 1 else None
    if topic == Topic.NOTICE and not (item or lexicon.PACKS.intersection(sentence.words)):
        known = sentence.vocabulary
        if sentence.says(cues.CONTRACT) or known.has_term or known.plans.issuperset(known.held):
            return Meaning(Intent.CONTRACT)
    said = sentence.usage
    if topic in (Topic.COVERAGE, Topic.HOURS) and (said.number or foreign_country(sentence)):
        # For one number or country, its price is the answer.
        stays = topic == Topic.COVERAGE and said.in_country not in (None, HOME)
        return fill_rule(Topic.ABROAD, sentence) if stays else replace(sentence.priced, doubts=())
    if topic == Topic.INCREMENT:
        # Each destination has its own increment.
        said = with_abroad(narrowing(sentence), sentence)
        return Meaning(Intent.RULE, replace(said, line=sentence.usage.line, item=item), topic=topic)
    usage = Usage(
        fill_left(Intent.LEFT, sentence).usage.kind, in_country=foreign_country(sentence), item=item
    )
    return Meaning(Intent.RULE, usage, topic=topic)
