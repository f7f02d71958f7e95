import pytest

from bot.words import Profile, Wishes
from bot.words.values import advice
from bot.words.values.advice import read_monthly_minutes

GB = 1024**2
NETWORKS = {"telekom": ("Telekom", "D1"), "1und1": ("1&1",)}


@pytest.mark.parametrize(
    ("text", "kb"),
    [
        ("6", 6 * GB),
        ("ca. 2,5", 5 * GB // 2),
        ("500", 500 * 1024),
        ("10 GB im Monat", 10 * GB),
        ("300 MB", 300 * 1024),
        ("keine", 0),
        ("noch 12 GB übrig", None),
    ],
)
def test_monthly_data(text, kb):
    assert advice.read_monthly_data(text) == kb


@pytest.mark.parametrize("text", ["weiß nicht", "Weiss ich nicht", "keine Ahnung", "I don't know"])
def test_not_knowing(text):
    assert advice.is_unsure(text)
    assert not advice.is_unsure(f"{text}, 5 GB")


@pytest.mark.parametrize(
    ("text", "profile", "wishes"),
    [
        ("Ich meinte 6 GB", Profile(kb=6 * GB), Wishes()),
        ("sorry, I meant 8", Profile(kb=8 * GB), Wishes()),
        ("und mit 200 Minuten?", Profile(minutes=200), Wishes()),
        ("lieber D1", Profile(), Wishes(network="telekom")),
        ("nur 1&1", Profile(), Wishes(network="1und1")),
    ],
)
def test_what_changes_the_advice_just_given(text, profile, wishes):
    found = advice.read_refinement(text, NETWORKS, False)
    assert (found.profile, found.wishes) == (profile, wishes)


@pytest.mark.parametrize("text", ["noch 12 GB übrig", "10 min Türkei", "15 € aufgeladen", "danke"])
def test_what_does_not(text):
    assert advice.read_refinement(text, NETWORKS, False) is None


def test_an_answer_counts_with_its_rate_or_not_at_all():
    # 20 × 30 ÷ 7, and 2 × 15 × 30 ÷ 7
    expected = {"20 minutes every sunday": 86, "2 times week 15 min": 129, "100": 100}
    expected |= dict.fromkeys(["an hour, mostly weekend", "sonntags 20 und mittwochs 10"])
    assert {text: read_monthly_minutes(text) for text in expected} == expected
