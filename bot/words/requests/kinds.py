"""Groups of intents that are treated alike when a sentence's meaning is weighed."""

from bot.words.intent import Intent


def _intents(names: str) -> frozenset[Intent]:
    return frozenset(map(Intent, names.split()))


NO_REQUEST = _intents("not_happened planned not_billed small_talk off_topic unknown")
DENIALS = _intents("not_happened not_billed")
# The answer to each of these also answers those beside it, so doubt between them does not count.
ALSO_ANSWERS = dict.fromkeys(NO_REQUEST, _intents("not_happened planned not_billed")) | {
    Intent(name): _intents(others)
    for name, others in {
        "small_talk": "off_topic",
        "off_topic": "small_talk",
        "balance": "left throttled next_fee",
        "left": "throttled used",
        "throttled": "left",
        "history": "past_cost statement",
        "statement": "spending history used",
        "spending": "statement past_cost why_debited used",
        "used": "spending history",
        "past_cost": "spending history why_debited",
        "why_debited": "spending past_cost",
        "options": "option_pays",
        "option_pays": "advise",
        "advert": "compare",
        "compare": "advert advise",
        "advise": "usual_usage option_pays",
        "trip": "eu_roaming",
        "my_provider": "market_plan",
        "market_plan": "my_provider",
        "sims": "add_sim switch_sim",
    }.items()
}
# These have no use for a length, a volume, a count, a number or a country.
WITHOUT_USE = _intents("""
balance next_fee warning_level sim_expiry topup undo keep contract contract_start contract_cancelled
sims add_sim switch_sim reminders remove_reminder import export delete settings help plan
""")
# These have no use for a plan or option that the user lacks.
WITHOUT_PRODUCT = _intents("balance left throttled next_fee forecast spending used help")
# To answer one of these by mistake costs the user no more than a glance.
LOOK_UPS = _intents("""
cost eu_roaming balance left throttled next_fee forecast history spending used dearest longest
most_called past_cost why_debited plan rule options option_pays advise trip contract
""")
# These are about the whole household, the market or nobody, whoever is named.
NOBODYS = NO_REQUEST | _intents("sims add_sim switch_sim remind help")
# These can be answered for someone whose SIM is not known.
ANYBODYS = {Intent.COST, Intent.ADVISE, Intent.TRIP, Intent.COMPARE, Intent.ADVERT}
