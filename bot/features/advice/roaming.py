"""/roaming: what EU roaming covers, and how much data the plan has there."""

from dataclasses import replace

from bot.chat import abroad, requests
from bot.chat.buttons import Button
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps.trips import read_trip
from bot.chat.steps.usage import country_of_party
from bot.chat.turn import Turn
from bot.words import NO_REQUEST, Intent, Meaning, Usage, read_country
from bot.words.intent import Topic
from bot.words.subjects import foreign, phrases
from engine.account.roaming import included_countries, outside_eu, regulated_countries, roaming_data
from engine.records import HOME, Kind

feature = Feature("roaming", HelpPage.ADVICE)
_OF_A_STAY = (Intent.TRIP, Intent.EU_ROAMING, Intent.RULE, Intent.COST, *NO_REQUEST)


@feature.command("roaming")
def show_roaming(turn: Turn, arguments: str) -> None:
    country = read_country(arguments) if arguments else None
    if arguments and not country:
        raise turn.stop("roaming.bad_country", text=arguments[:60])
    _answer(turn, country)


@feature.intent(Intent.EU_ROAMING)
def _asked(turn: Turn, meaning: Meaning) -> None:
    _answer(turn, meaning.usage.in_country or meaning.usage.to_country)


@feature.text(needs=Needs.PLAN)
def _calls_are_no_roaming(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "Poland is not included" and "but that is in the EU" can only be about calls to it."""
    talk = abroad.route(turn)
    called = talk.to_country if talk and not talk.in_country else None
    country = meaning.usage.in_country or meaning.usage.to_country or called
    if not (
        phrases.denies_inclusion(text) or (country == called and foreign.objects_it_is_eu(text))
    ):
        return False
    if country == HOME or country not in regulated_countries(turn.account.catalog, turn.now):
        return False
    start = len(turn.replies)
    turn.act_on(Meaning(Intent.COST, Usage(Kind.CALL, to_country=country, seconds=60)))
    turn.prefix(turn.texts.render("roaming.calls_there"), start)
    return True


def _answer(turn: Turn, country: str | None) -> None:
    """The law's answer, and that of the user's plan if they have one."""
    account, country = turn.sim.account, None if country == HOME else country
    regulated, included = (
        regulated_countries(account.catalog, turn.now),
        included_countries(account),
    )
    buttons: list[Button] = [turn.button("roaming.countries", "roaming.countries")]
    if account.held and (country or not included):
        buttons.append(turn.button("roaming.trip", f"trip {country or ''}".strip()))
    if country and country not in regulated | included:
        return turn.say("roaming.not_covered", buttons, country=country)
    if account.held and account.plan.product.line == "fixed":
        return turn.say("roaming.fixed_line", plan=account.plan.product)
    # All regulated countries are priced alike, so any of them stands for the rest.
    place = country or min(regulated & included, default=None)
    return turn.say(
        "roaming.covered",
        buttons,
        country=country,
        by_law=not country or country in regulated,
        beside_eu=outside_eu(account.catalog, regulated),
        plan=account.plan.product if account.held else None,
        is_unpaid=account.held and account.prepaid and not account.plan.in_force,
        data=roaming_data(account, place) if place and place in included else None,
    )


@feature.command("roaming.countries")
def _list_countries(turn: Turn, _: str) -> None:
    account = turn.sim.account
    regulated = regulated_countries(account.catalog, turn.now)
    turn.say("roaming.countries", regulated=regulated, more=included_countries(account) - regulated)


@feature.text(needs=Needs.PLAN)
def _reached_there(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "Will I get my bank's SMS in India?" and "can I be called there?" ask for a price."""
    there, said = abroad.stay(turn), meaning.usage
    if phrases.asks_if_sms_arrive(text):
        usage = Usage(Kind.SMS_IN, in_country=said.in_country or said.to_country)
    elif there and (kind := foreign.asks_if_calls_work(text)) and not said.to_country:
        to = country_of_party(turn, text) if kind == Kind.CALL else None
        usage = Usage(kind, to_country=to, in_country=there)
    else:
        return False
    if usage.in_country:
        requests.act(turn, Meaning(Intent.COST, usage))
    return bool(usage.in_country)


@feature.text(phrases.asks_if_data_works, needs=Needs.PLAN)
def _works_there(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Whether data works in a country is a question about the plan's rules, and needs no volume."""
    said = requests.read(turn, text)
    is_open = not said[0].sure or (meaning.intent == Intent.COST and not meaning.usage.kb)
    countries = {each.best.usage.in_country for each in said} - {None, HOME}
    if not is_open or len(countries) != 1:
        return False
    there = Usage(in_country=countries.pop())
    requests.act(turn, Meaning(Intent.RULE, there, topic=Topic.ABROAD, whose=meaning.whose))
    return True


@feature.text(needs=Needs.PLAN)
def _about_the_stay(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A stay of months, or a question about "there" while the talk is of a stay."""
    there, account = meaning.usage.in_country or abroad.stay(turn), turn.sim.account
    if not there or there == HOME:
        return False
    is_eu = there in regulated_countries(account.catalog, turn.now)
    if is_eu and foreign.stays_for_months(text) and meaning.intent in _OF_A_STAY:
        turn.say("roaming.long_stay", [turn.button("roaming.there", f"roaming {there}")])
        abroad.note(turn, None, there)
    elif foreign.asks_about_esim(text):
        turn.say("roaming.esim", is_included=there in included_countries(account))
    elif is_eu and _asks_for_volume_there(text, meaning):
        # At a later time, the plan and the legal limit may be others.
        stay = replace(read_trip(turn, text), usage=Usage(in_country=there), doubts=())
        requests.act(turn, replace(stay, intent=Intent.TRIP if stay.period else Intent.EU_ROAMING))
    else:
        return False
    return True


def _asks_for_volume_there(text: str, meaning: Meaning) -> bool:
    """ "Wie viel GB hab ich hier?" tells of no use, and so does not look back."""
    if meaning.intent == Intent.USED and meaning.usage.kind == Kind.DATA:
        return foreign.asks_what_one_has(text)
    return (
        meaning.intent == Intent.LEFT and not meaning.usage.in_country and foreign.says_there(text)
    )
