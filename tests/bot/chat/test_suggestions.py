"""A sentence that the bot suggests is understood by someone to whom it would be suggested."""

import re
from pathlib import Path

from tests.support.logs import at

TEMPLATES = Path(__file__).parents[3] / "templates"
MACRO = re.compile(r"macro (\w+)\((.*?)endmacro", re.S)
SUGGESTS = re.compile(r"(?i)\b(?:write|tell me|ask|such as|schreib|sag|frag|etwa)\b.*")
# Three words or more. What begins with a figure answers a question.
SENTENCE = re.compile(r"[“„]((?:[^\W\d]|\d+ € of)[^“„”{…]* [^“„”{…]+ [^“„”{…]+)[”“]")
UNCLEAR = re.compile(
    r"not sure|not understand|What do you mean|cannot count|have not taken"
    r"|nicht sicher|nicht verstanden|Was meinst|nicht einrechnen|nicht berücksichtigt"
)
PREPAID = "/myplan ALDI TALK 9,99 € 28 Tage Allnet 25 GB seit 3.3.2027", "/balance 20"
CONTRACT = ("/myplan o2 39,99 € im Monat Allnet 50 GB 24 Monate Laufzeit seit 08.04.2025",)
# Files and macros. Any other speaks to a prepaid user.
TO_A_CONTRACT = {"contract", "phone", "staying", "next_plan", "ranking.assumptions"}
# These give examples of an answer to their own question, and are tested with it.
ASKING = {"drafts", "own_cards", "reminders", "imports", "general.bad_date", "data_pace.how_soon"}


def suggestions(language):
    """The sentences, each once, by the state in which they are suggested."""
    found = {PREPAID: {}, CONTRACT: {}}
    for file in sorted((TEMPLATES / language).glob("*.j2")):
        for name, body in MACRO.findall(file.read_text(encoding="utf-8")):
            names = {file.stem, f"{file.stem}.{name}"}
            sentences = SENTENCE.findall(" ".join(SUGGESTS.findall(body)))
            if not names & ASKING:
                found[CONTRACT if names & TO_A_CONTRACT else PREPAID] |= dict.fromkeys(sentences)
    return found


async def test_every_suggested_sentence_is_understood(world):
    world.now, missed = at("2027-03-10 10:00"), {}
    sentences = [suggestions(language) for language in ("de", "en")]
    for number, state in enumerate((PREPAID, CONTRACT)):
        # Either language is read whatever the user's own, so one user says all.
        user = world.person(7 + number)
        await user.say(*state)
        for sentence in (each for found in sentences for each in found[state]):
            # After half an hour, a sentence takes nothing from the one before it.
            world.now += 1900
            if UNCLEAR.search(answer := await user.say(sentence)):
                missed[sentence] = answer
            elif "?" in answer:
                await user.say("abbrechen")
    assert all(all(found.values()) for found in sentences)
    assert not missed, "\n".join(map(str, missed.items()))
