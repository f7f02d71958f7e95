"""/call, /sms, /data and /service: logging what happened, asking for what is missing."""

from dataclasses import asdict, replace

from bot.chat import abroad, requests
from bot.chat.buttons import Button, Choice, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.trips import asks_if_it_was_there
from bot.chat.steps.usage import read_usage, with_network
from bot.chat.turn import Turn, Unclear
from bot.services.advice import quotes
from bot.services.advice.statement import statement_of
from bot.words import Intent, Meaning, Usage, find_names, read_duration, read_volume
from bot.words.messages.strange import is_unknown_word
from engine.money import EURO
from engine.rating.numbers import classify, normalize
from engine.records import HOME, TIMED_KINDS, Kind
from engine.times import HOUR

feature = Feature("usage", HelpPage.ACCOUNT, leads=True)
_SERVICE_BUTTONS_MAX = 12
# Above this a slip is likely, so the way back is offered.
_SUSPECT_COST = 20 * EURO
_SUSPECT_SECONDS = 4 * HOUR
_NUMBER = Question("usage.number", Usage)
_DURATION = Question("usage.duration", Usage)
_VOLUME = Question("usage.volume", Usage)
_WORDING = {
    _NUMBER: "usage.which_number",
    _DURATION: "usage.which_duration",
    _VOLUME: "usage.which_volume",
}


def _command(kind: Kind) -> None:
    @feature.command(kind)
    def handle(turn: Turn, arguments: str) -> None:
        meaning = read_usage(turn, arguments, kind)
        _refuse_doubts(turn, meaning, kind)
        _complete(turn, replace(meaning.usage, kind=meaning.usage.kind or kind))


for _kind in (Kind.CALL, Kind.SMS, Kind.DATA):
    _command(_kind)


def _refuse_doubts(turn: Turn, meaning: Meaning, kind: Kind | None) -> None:
    if meaning.doubts:
        raise turn.stop("usage.doubts", doubts=meaning.doubts[:3], kind=kind or Kind.CALL)


@feature.intent(Intent.LOG)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    if meaning.doubts and all(map(is_unknown_word, meaning.doubts)):
        # It may be a place with another price, or just a name.
        question = turn.texts.render("usage.unknown_words", doubts=meaning.doubts[:3])
        requests.offer(turn, [replace(meaning, doubts=())], question)
        return
    _refuse_doubts(turn, meaning, meaning.usage.kind)
    usage = quotes.with_kind(meaning.usage)
    if asks_if_it_was_there(turn, meaning):
        return
    if country := _country_in_doubt(turn, usage):
        both = [replace(meaning, usage=replace(usage, to_country=to)) for to in (country, HOME)]
        requests.offer(turn, both, turn.texts.render("usage.where_to", code=country))
        return
    _complete(turn, _with_any_line(turn, replace(usage, kind=usage.kind or Kind.CALL)), undo=True)


def _country_in_doubt(turn: Turn, usage: Usage) -> str | None:
    """Where a call that names no destination may have gone, if its caller phones abroad."""
    if usage.number or usage.to_country or usage.in_country or turn.replaces:
        return None
    if spoken_of := abroad.placed(turn, usage).to_country:
        return spoken_of
    if usage.kind != Kind.CALL or usage.line:
        return None
    dialled = [fact.record.number for fact in turn.sim.facts.latest(3) if fact.record.number]
    countries = [classify(each).country for each in dialled]
    if not dialled:
        countries += [country for country, minutes in statement_of(turn.sim).abroad if minutes]
    return next((each for each in countries if each and each != HOME), None)


def _with_any_line(turn: Turn, usage: Usage) -> Usage:
    """Take a mobile for the other party where no kind of line or network would cost otherwise."""
    if usage.number or usage.line or not quotes.needs_number(usage.kind or Kind.CALL):
        return usage
    timed, _ = quotes.with_duration(turn.account, usage)
    return replace(usage, line="mobile") if len(quotes.quotes(turn.account, timed)) == 1 else usage


@feature.command("service")
def service(turn: Turn, arguments: str) -> None:
    services = quotes.services(turn.account)
    name, _, rest = arguments.partition(" ")
    if name in services:
        meaning = read_usage(
            turn, rest, Kind.CALL if services[name].measure == "seconds" else Kind.SMS
        )
        _refuse_doubts(turn, meaning, Kind.SERVICE)
        return _complete(turn, replace(meaning.usage, kind=Kind.SERVICE, item=name, number=None))
    names = quotes.vocabulary(turn.account).services
    found = find_names(arguments, {item: names[item] for item in services}) or list(services)
    words = turn.texts.formats.words
    buttons = [
        CommandButton(words(title)[:60], f"service {item}", once=True)
        for item in found[:_SERVICE_BUTTONS_MAX]
        if (title := services[item].name)
    ]
    return turn.say("usage.which_service", buttons, count=len(found), shown=len(buttons))


def _complete(turn: Turn, usage: Usage, *, undo: bool = False) -> None:
    account, kind = turn.account, usage.kind or Kind.CALL
    if quotes.needs_number(kind) and not (usage.number or usage.line):
        if not (usage.to_country and kind in (Kind.SMS, Kind.MMS)):
            return _ask(turn, _NUMBER, usage, _number_buttons(turn, usage))
        usage = replace(usage, line="mobile")
    if usage.number and classify(usage.number).type == "unknown":
        raise turn.stop("usage.bad_number", number=usage.number[:40])
    if usage.seconds is None and quotes.is_timed(account, usage):
        return _ask(turn, _DURATION, usage, [Choice(f"{n} min", f"{n} min") for n in (1, 2, 5, 10)])
    if kind == Kind.DATA and usage.kb is None and usage.seconds is None:
        sizes = ("10 MB", "50 MB", "100 MB", "1 GB")
        return _ask(turn, _VOLUME, usage, [Choice(size, size) for size in sizes])
    return _log(turn, usage, undo)


def _ask(turn: Turn, question: Question[Usage], usage: Usage, buttons: list[Button]) -> None:
    text = turn.texts.render(_WORDING[question], usage=usage)
    turn.ask(question, usage, text, buttons)


def _number_buttons(turn: Turn, usage: Usage) -> list[Button]:
    buttons: list[Button] = [turn.choice("general.landline"), turn.choice("general.mobile")]
    if usage.to_country not in (None, HOME):
        return buttons
    dialled = (fact.record.number for fact in turn.sim.facts.latest(30))
    recent = list(dict.fromkeys(number for number in dialled if number.lstrip("+").isdigit()))
    buttons += [turn.choice("general.mailbox")] if usage.kind in TIMED_KINDS else []
    return [*(Choice(number, number) for number in recent[:4]), *buttons]


@feature.answer(_NUMBER)
def _gave_number(turn: Turn, value: str, usage: Usage) -> None:
    meaning = read_usage(turn, value, usage.kind)
    if meaning.doubts or not (
        meaning.usage.number or meaning.usage.line or meaning.usage.to_country
    ):
        raise Unclear
    given = {key: said for key, said in asdict(meaning.usage).items() if said is not None}
    _complete(turn, replace(usage, **given))


@feature.answer(_DURATION)
def _gave_duration(turn: Turn, value: str, usage: Usage) -> None:
    if (seconds := read_duration(value)) is None:
        raise Unclear
    _complete(turn, replace(usage, seconds=seconds))


@feature.answer(_VOLUME)
def _gave_volume(turn: Turn, value: str, usage: Usage) -> None:
    if (kb := read_volume(value)) is None:
        raise Unclear
    _complete(turn, replace(usage, kb=kb))


def _log(turn: Turn, usage: Usage, undo: bool) -> None:
    record = quotes.as_record(with_network(turn, usage), turn.now)
    settled = record.time < turn.account.last_reading
    # Before the first plan no tariff is in force; the present one is the best guess at its price.
    early = quotes.quote(turn.account, record).charge if record.time < turn.account.opened else None
    outcome = turn.enter(record._replace(charged=early.cost) if early else record)
    if usage.number and usage.network:
        turn.person.preferences.remember_network(normalize(usage.number), usage.network)
    charge = early or outcome.charges[0]
    if (charge.cost or 0) > 3 * _SUSPECT_COST or record.seconds > _SUSPECT_SECONDS:
        turn.doubt("usage.unusual")
    turn.say(
        "usage.logged",
        [turn.undo_button()] if undo or (charge.cost or 0) > _SUSPECT_COST else [],
        record=record,
        charge=charge,
        postings=outcome.postings,
        account=turn.account,
        dated=record.time != turn.now,
        settled=settled and not turn.replaces,
    )
