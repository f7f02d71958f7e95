"""/advise: which tariff suits me?"""

from dataclasses import replace

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import noted
from bot.chat.steps import saving, sums
from bot.chat.steps.advising import answers, interview
from bot.chat.steps.advising.named_plans import plan_by_name
from bot.chat.turn import Turn
from bot.services.advice import market, statement, usual
from bot.services.advice.statement import Statement
from bot.services.ranking.scope import Scope, calls_matter, plans_of, without_contradiction
from bot.words import Intent, Meaning, Profile, Wishes, read_offer
from bot.words.adverts.brands import find_brand
from bot.words.meaning import ANY_FOREIGN
from bot.words.own import contracts, weighing
from bot.words.own.asides import read_inclusion
from bot.words.subjects.days import clauses_of
from bot.words.subjects.sum_roles import role_of, sums_in
from bot.words.values import advice as phrases
from bot.words.values.wishes import states_a_wish, takes_any_network
from engine.advice.usage.log import Family
from engine.advice.usage.stated import CallsTo
from engine.records import HOME

feature = Feature("advice", HelpPage.ADVICE, leads=True)


@feature.command("advise")
def advise(turn: Turn, arguments: str) -> None:
    request = phrases.read_request(arguments, answers.network_names(turn))
    if not request:
        raise turn.stop("advice.bad_profile", text=arguments.strip()[:60])
    scope = Scope(request.line, request.business, request.historic, request.today, request.wishes)
    scope = answers.with_kept_wishes(turn, scope) if request.wishes == Wishes() else scope
    profile = request.profile
    if profile.minutes is not None or profile.sms is not None:
        # Such a line describes the whole usage; only data is never taken as none.
        said = Statement(0, 0, None, CallsTo.BOTH).updated(answers.statement_in(turn, profile))
        statement.forget_countries(turn.sim)
        return interview.go_on(turn, interview.begun(scope, said, profile))
    if request.flat and calls_matter(turn.sim.account, scope):
        # A wish for a flat rate says nothing about how much is used.
        return interview.go_on(
            turn, interview.begun(scope, answers.statement_in(turn, profile), profile)
        )
    return interview.with_profile(turn, scope, profile)


@feature.intent(Intent.ADVISE)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    """If the sentence names one plan other than the user's, that plan is what is compared."""
    account = turn.sim.account
    named = account.offered(meaning.usage.item or "")
    # A volume would pass for a name such as "Allnet 30 GB", but not beside a size such as "M".
    may_name = meaning.profile.kb is None or weighing.size_named(turn.text)
    if account.held and not (named or meaning.choices) and may_name:
        named = plan_by_name(turn, turn.text)
    offer = named.id if named and named.is_plan and not account.holding(named.id) else None
    stays = account.held and contracts.stays(clauses_of(turn.text[:200])[0])
    if stays and not weighing.wants_less(turn.text):
        raise turn.stop("general.nothing_changed")
    provider = meaning.name or (account.plan.product.provider if stays else None)
    # With two brands named, a ranking of only the first would answer half the question.
    provider = None if len({*map(find_brand, turn.text.split())} - {None}) > 1 else provider
    among = meaning.choices or (() if offer else plans_of(account, provider))
    if len(among) == 1 and account.held and not account.holding(among[0]):
        offer, among = among[0], ()
    wishes = answers.about_carriers(turn, meaning.wishes)
    if takes_any_network(turn.text):
        market.WISHES.set(turn.sim, replace(market.WISHES.get(turn.sim), network=None, avoided=()))
    scope = Scope(wishes=wishes, is_passing=not states_a_wish(turn.text), offer=offer, among=among)
    scope = answers.with_kept_wishes(turn, scope)
    scope = without_contradiction(account, scope, wishes)
    profile, last = meaning.profile, requests.last_meaning(turn)
    country = last.usage.to_country if last and last.intent == Intent.COST else None
    names_no_more = profile in (Profile(), Profile(abroad=((country or "", None),)))
    if last and country and country not in (HOME, ANY_FOREIGN) and names_no_more:
        # "What is cheapest for that?" is about the calls whose price was just asked.
        line = last.usage.line if last.a_year else None
        profile = Profile(abroad=((country, last.minutes_a_month or None),), line=line)
    interview.with_profile(turn, scope, profile)


@feature.text()
def _refined(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Straight after advice, "Ich meinte 6 GB" or "nur Prepaid" changes that advice."""
    asked = turn.dialogue.question
    if not (asked and asked.is_latest and asked.name == answers.SHOWN.name) or takes_any_network(
        text
    ):
        return False
    # A price for a minute is news about the plan, which the advice has often just asked for.
    if asked.sim != turn.sim.number or (role_of(text) == "price" and sums_in(text, turn.now)):
        return False
    is_open = meaning.intent in (Intent.UNKNOWN, Intent.ADVISE, Intent.USUAL_USAGE)
    if not (request := phrases.read_refinement(text, answers.network_names(turn), is_open)):
        return False
    if not request.wishes.budget and read_offer(text, turn.now).fee:  # It describes an offer.
        return False
    scope: Scope = answers.SHOWN.load(asked.about)
    is_passing = scope.is_passing if request.wishes == Wishes() else not states_a_wish(text)
    wishes = answers.updated(turn, scope.wishes, request.wishes)
    scope = replace(scope, wishes=wishes, is_passing=is_passing)
    interview.with_profile(turn, scope, request.profile)
    return True


@feature.intent(Intent.USUAL_USAGE)
def _told_usage(turn: Turn, meaning: Meaning) -> None:
    said = answers.statement_in(turn, meaning.profile)
    wishes = answers.wishes_in(turn, turn.text)
    if said == Statement() or wishes.avoided:
        return _in_words(turn, replace(meaning, wishes=meaning.wishes.updated(wishes)))
    statement.remember(turn.sim, said)
    turn.noted()
    if offer := answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer:
        # It was said for the comparison on the screen.
        return answers.show_comparison(turn, Scope(offer=offer))
    usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX, insist=[*Family])
    buttons = [turn.button("advice.advise", "advise"), noted.undo_button(turn)]
    if read_inclusion(turn.text, None):
        turn.say("usual.plan_unchanged")
    return turn.say("usual.noted", buttons, usage=usage)


@feature.command("advise.ask")
def _ask_anew(turn: Turn, arguments: str) -> None:
    interview.go_on(
        turn, interview.Interview(interview.Key.KB, answers.unpacked(arguments), Statement())
    )


@feature.command("advise.compare")
def _compare(turn: Turn, offer: str) -> None:
    if not saving.compares_with_own_prices(turn, offer):
        answers.show_comparison(turn, Scope(offer=offer))


@feature.answer(interview.QUESTION)
def _answered(turn: Turn, text: str, asked: interview.Interview) -> None:
    interview.take_answer(turn, text, asked)
