"""Carries out the requests of a message, and remembers the last one for follow-ups."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from bot.chat import abroad, sims, waiting, whose
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.replies import Reply
from bot.chat.sentences import pairs, sum_roles
from bot.chat.steps.usage import country_of_party
from bot.chat.turn import Done, Turn
from bot.services.sims.names import all_names, is_pronoun
from bot.services.sims.needs import for_another
from bot.services.sims.owners import owner_in
from bot.services.sims.several import asked_again, with_owners_carried
from bot.services.tariffs.brands import brand_meant_instead, row_by_name
from bot.services.vocabulary import vocabulary_of
from bot.words import NO_REQUEST, Guess, Intent, Meaning, is_change, read_message
from bot.words.adverts.brands import find_brand
from bot.words.meaning import ANY_FOREIGN, Profile, Wishes
from bot.words.messages.cues import QUESTION
from bot.words.subjects.people import only_speaks_of_another, owner_of_plan, read_household_request
from bot.words.subjects.sum_roles import without_empty_card
from bot.words.values.text import fold
from engine.records import HOME, Kind

_FOLLOW_UP_SECONDS = 30 * 60
_LABEL_MAX = 60
_POSTPONED_MAX = 3


@dataclass
class _Last:
    meaning: Meaning
    time: int
    # The dialogue's count of changes after it, and whether it made the last of them.
    revision: int
    entered: bool
    sim: int  # its number


@dataclass
class Offered:
    meanings: list[Meaning] = field(default_factory=list)


_LAST = Memory("last meaning", _Last)
# The entries of the last sentence that made several, and the count of changes after it.
_TOGETHER = Memory("entered together", tuple[list[int], int])
# The last requests that had to wait, each with the number on its button and its time.
POSTPONED = Memory("postponed", list[tuple[int, int, str]])
WHICH = Question("words.which", Offered, yes="yes", no="none")


def last_meaning(turn: Turn) -> Meaning | None:
    """An entry counts only while it is the latest, since a follow-up may take it back."""
    last = turn.dialogue.recall(_LAST)
    if not last or turn.replaces or not 0 <= turn.now - last.time <= _FOLLOW_UP_SECONDS:
        return None
    is_same_sim = last.sim == turn.sim.number
    if not (is_same_sim or turn.is_sim_named):
        return None
    # Another SIM's entry is the latest until any SIM changes.
    revision = turn.revision if is_same_sim else turn.dialogue.revision
    is_latest = last.entered and last.revision == revision
    advises = last.meaning.intent == Intent.USUAL_USAGE
    if not (is_latest or advises or not is_change(last.meaning)):
        return None
    return last.meaning if is_same_sim else _impersonal(last.meaning)


def _impersonal(meaning: Meaning) -> Meaning:
    """One person's usage and wishes are not the next one's."""
    return replace(meaning, wishes=Wishes(), profile=Profile())


def follows_entry(turn: Turn) -> bool:
    """Whether the latest entry was made by the sentence before this one."""
    last = last_meaning(turn)
    return bool(last and last.intent in (Intent.LOG, Intent.TOPUP))


def entered_together(turn: Turn) -> list[int]:
    """The entries of the last sentence, if it made several and nothing has changed since."""
    entries, revision = turn.dialogue.recall(_TOGETHER) or ([], 0)
    return entries if revision == turn.revision else []


def note_together(turn: Turn, entries: list[int]) -> None:
    if entries[1:]:
        turn.dialogue.keep(_TOGETHER, (entries, turn.revision))


def remember(turn: Turn, meaning: Meaning, *, entered: bool = False) -> None:
    """Keep a meaning, so that the next message may change a part of it."""
    if turn.sim.exists:
        abroad.note_meaning(turn, meaning)
        kept = replace(meaning, doubts=(), text="", whose=None)
        turn.dialogue.keep(_LAST, _Last(kept, turn.now, turn.revision, entered, turn.sim.number))


def _end_subject(turn: Turn) -> None:
    """After an unclear question, "and Ella?" must not ask the one before it again."""
    if (last := turn.dialogue.recall(_LAST)) and not is_change(last.meaning):
        turn.dialogue.keep(_LAST, None)


def read(turn: Turn, text: str) -> list[Guess]:
    """The message's requests, each with the owner of its SIM if it names one."""
    found = _of_another_sim(turn, text) or [
        _with_its_words(_with_current_plan(turn, _with_owner(turn, sum_roles.weighed(turn, each))))
        for each in _from_empty(turn, text) or pairs.told_first(pairs.joined(_read(turn, text)))
    ]
    return with_owners_carried(text, found)


def _from_empty(turn: Turn, text: str) -> list[Guess]:
    """ "Guthaben war leer, hab 15 aufgeladen" gives the balance before the top-up."""
    found = _read(turn, rest) if (rest := without_empty_card(text)) else []
    if not (found and found[0].sure and found[0].best.intent == Intent.TOPUP):
        return []
    empty = Guess((Meaning(Intent.READING, amount=0),), True, f"balance was 0, {rest}")
    return [*sum_roles.before_top_up(_owned_by(empty, found[0].best.whose), found[0]), *found[1:]]


def _of_another_sim(turn: Turn, text: str) -> list[Guess]:
    """ "And mine?" asks the last question again, and "and me 10" is another top-up."""
    household, last = turn.household, turn.dialogue.recall(_LAST)
    if len(household.sims) < 2 or not last or turn.now - last.time > _FOLLOW_UP_SECONDS:
        return []
    again = asked_again(household, text, _impersonal(last.meaning))
    return [Guess((replace(again, whose=turn.owner or again.whose),), True, text)] if again else []


def _with_owner(turn: Turn, request: Guess) -> Guess:
    owner = turn.owner or owner_in(turn.household, request.text, request.best)
    stranger = turn.dialogue.about(sims.WHOSE_SIM) if turn.dialogue.expects_text else None
    if stranger and is_pronoun(owner or "he") and only_speaks_of_another(request.text):
        # "He" is the one whose SIM has just been asked for.
        owner = stranger.whose
    lives_abroad = owner and country_of_party(turn, owner) not in (None, HOME)
    if lives_abroad and len(turn.household.sims) < 2 and request.best.intent != Intent.ADD_SIM:
        # Someone who is called in another country has no SIM to keep here.
        is_use = request.best.intent in (Intent.COST, Intent.LOG)
        aside = Guess((Meaning(Intent.UNKNOWN),), True, request.text)
        return _owned_by(request, None) if is_use else aside
    return request if owner == request.best.whose else _owned_by(request, owner)


def _owned_by(request: Guess, owner: str | None) -> Guess:
    return request._replace(meanings=tuple(replace(m, whose=owner) for m in request.meanings))


def _with_its_words(request: Guess) -> Guess:
    """A forecast begins with what was asked for: yes or no, a sum, or a day."""
    meanings = (
        replace(m, text=m.text or request.text) if m.intent == Intent.FORECAST else m
        for m in request.meanings
    )
    return request._replace(meanings=tuple(meanings))


def _with_current_plan(turn: Turn, request: Guess) -> Guess:
    """A plan's name means the named or the own provider's, and never another's historic plan."""

    def current(meaning: Meaning) -> Meaning:
        account, item = turn.sim.account, meaning.usage.item or ""
        said = request.text if find_brand(request.text) else turn.text or request.text
        brand = brand_meant_instead(said, item, account)
        row = row_by_name(request.text, brand, account.catalog.market) if brand else None
        if brand and not row:
            return replace(meaning, usage=replace(meaning.usage, item=None), name=brand)
        if meaning.intent == Intent.SWITCH_PLAN and find_brand(request.text):
            # The brand decides which plan is meant, also in one part of a message.
            return replace(meaning, text=request.text)
        usage = replace(meaning.usage, item=row.market_id) if row else meaning.usage
        return replace(meaning, usage=usage)

    return request._replace(meanings=tuple(map(current, request.meanings)))


def _read(turn: Turn, text: str) -> list[Guess]:
    """The services of the user's own list win over other lists'."""
    if about_sims := read_household_request(text):
        return [Guess((about_sims,), True, text)]
    account, names = turn.sim.account, list(all_names(turn.household))
    known = vocabulary_of(account, names)
    requests = read_message(text, turn.now, known, last_meaning(turn))
    if of_another := for_another(turn.sim, text, requests, known):
        return of_another
    best = requests[0].best
    if not best.whose and (owner := owner_of_plan(text)):
        return [_owned_by(requests[0], owner), *requests[1:]]
    vague = best.intent in (Intent.UNKNOWN, Intent.OFF_TOPIC) or not requests[0].sure
    # "Rechnung war 30" tells of a sum, and asks for no service's price.
    vague = vague and bool(QUESTION.search(fold(text)) or not any(map(str.isdigit, text)))
    if len(requests) == 1 and (vague or (best.intent == Intent.COST and not best.usage.kind)):
        wider = read_message(text, turn.now, vocabulary_of(account, names, all_lists=True))
        return wider if wider[0].sure and wider[0].best.usage.kind == Kind.SERVICE else requests
    return requests


def act(turn: Turn, meaning: Meaning) -> None:
    """Hand a meaning to its feature. A refusal ends only this request."""
    features, revision = turn.context.features, turn.revision
    if meaning.intent not in features.intents and meaning.intent not in features.commands:
        return turn.say("words.cannot_yet", [turn.button("help.help", "help")])
    with suppress(Done):
        turn.act_on(meaning)
    if meaning.intent not in (*NO_REQUEST, Intent.CORRECT):
        remember(turn, meaning, entered=turn.revision != revision)
    turn.has_declined |= meaning.intent in NO_REQUEST
    return None


def _goes_unnamed(meaning: Meaning) -> bool:
    return is_pronoun(meaning.whose or "") or meaning.intent in (Intent.SWITCH_SIM, Intent.ADD_SIM)


def label_of(turn: Turn, meaning: Meaning) -> str:
    """A button's words for a meaning, with the figures that were read."""
    catalog, usage = turn.sim.account.catalog, meaning.usage
    product = catalog.find(usage.item or "")
    if usage.in_country == HOME and usage.to_country:
        usage = replace(usage, in_country=None)
        meaning = replace(meaning, usage=usage)
    country = usage.in_country or usage.to_country
    label = turn.texts.plain(
        "words.meaning",
        meaning=replace(meaning, whose=None) if _goes_unnamed(meaning) else meaning,
        country=None if country == ANY_FOREIGN else country,
        product=product and turn.name(product),
    )
    return label[:_LABEL_MAX]


def offer(turn: Turn, meanings: list[Meaning], question: str) -> None:
    """Let the user pick what they meant. `question` is rendered text."""
    by_label = {label_of(turn, meaning): meaning for meaning in reversed(meanings)}
    labels = list(reversed(by_label))
    buttons: list[Button] = [Choice(label, str(place)) for place, label in enumerate(labels)]
    buttons.append(turn.choice("words.none"))
    turn.ask(WHICH, Offered([by_label[label] for label in labels]), question, buttons, typed=False)
    is_entry = all(each.intent in (Intent.LOG, Intent.TOPUP, Intent.READING) for each in meanings)
    if meanings and (is_entry or meanings[0].intent == Intent.TOPUP):
        waiting.note(turn)


def _answer_on_spec(turn: Turn, request: Guess) -> None:
    """Answer the likeliest meaning and say which that is. The others take its buttons' place."""
    (best, *others), start, asked = request.meanings, len(turn.replies), turn.dialogue.question
    act(turn, best)
    if not request.sure:
        turn.prefix(turn.texts.render("words.taken_as", label=label_of(turn, best)), start, "\n")
    answer = turn.replies[-1] if turn.replies[start:] else None
    if others and isinstance(answer, Reply) and turn.dialogue.question is asked:
        turn.replies.pop()
        offer(turn, others, f"{answer.text}\n\n{turn.texts.render('words.or_else')}")


def _drop_repeats(turn: Turn, start: int, *, of_today: bool) -> None:
    """If the reply at `start` begins with what the one before it says, take out all such lines."""
    match turn.replies[start - 1 :] if start > turn.named_replies else []:
        case [Reply() as before, Reply() as reply]:
            said, lines = set(before.text.splitlines()) - {""}, reply.text.splitlines()
            if of_today or not said.isdisjoint(lines[:1]):
                reply.text = "\n".join(line for line in lines if line not in said).strip()
            if not reply.text:
                turn.replies.pop()


def postpone(turn: Turn, text: str) -> None:
    """Only one question can be open, so this request waits behind a button."""
    earlier, number = turn.dialogue.recall(POSTPONED) or [], turn.dialogue.tickets.ticket
    turn.dialogue.keep(POSTPONED, [*earlier[-_POSTPONED_MAX:], (number, turn.now, text)])
    button = turn.button("words.go_on", f"words.go_on {number}", once=True)
    turn.say("words.postponed", [button], text=text[:80])


def carry_out(turn: Turn, requests: list[Guess]) -> None:
    """Do each request in turn, and name those that are left out."""
    several, message_id, open_before = len(requests) > 1, turn.message_id, turn.dialogue.question
    before = {sim.number: sim.last_entry for sim in turn.household.sims}
    for request in requests:
        typed = request.text.strip(" ,.")[:80]
        whose.turn_to_subject(turn, request.text, request.best)
        if turn.dialogue.question not in (None, open_before):
            # A mere remark need not be sent again.
            is_aside = request.best.intent == Intent.RULE and not QUESTION.search(fold(typed))
            if not (is_aside or request.best.intent in NO_REQUEST):
                postpone(turn, request.text.strip(" ,."))
        elif several and request.best.intent in NO_REQUEST:
            turn.say("words.skipped", text=typed)
        elif request.tentative and not (turn.replaces or is_change(request.best)):
            # Buttons for the rivals would hold up the requests that follow.
            rivals = request.meanings[: None if request is requests[-1] else 1]
            _answer_on_spec(turn, request._replace(meanings=rivals))
        elif request.sure:
            start, asked = len(turn.replies), turn.dialogue.question
            act(turn, request.best)
            if not is_change(request.best) and turn.dialogue.question is asked:
                of_today = several and request.best.intent in pairs.OF_TODAY
                _drop_repeats(turn, start, of_today=of_today)
        else:
            is_one = is_change(request.best) and not request.meanings[1:]
            macro = "words.shall_i" if is_one else "words.which"
            question = turn.texts.render(macro, text=typed if several else None)
            offer(turn, list(request.meanings), question)
            turn.has_declined = True
            _end_subject(turn)
        # Editing the message can replace one entry only.
        turn.message_id = 0 if turn.entered else message_id
    turn.message_id, last = message_id, turn.sim.last_entry
    if several:
        note_together(turn, list(range(before.get(turn.sim.number, last) + 1, last + 1)))
