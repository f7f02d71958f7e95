import pytest

from bot.words.subjects.people import person_at_start


@pytest.mark.parametrize(
    ("text", "person"),
    [
        ("Lena 9,99 € 28 Tage", "Lena"),
        ("jürgen: 15", "jürgen"),
        ("Max 15", "Max"),
        ("für meine Tochter 15", "meine Tochter"),
        ("Oma 9 Cent", "Oma"),
        ("Smart M 9,99 €", None),
        ("Max. 50 Mbit/s", None),
        ("Family Card 9,99 €", None),
        ("mein Tarif 9,99 €", None),
        ("für Türkei 9 Cent", None),
        ("9,99 € Lena", None),
    ],
)
def test_a_person_is_told_from_a_plans_name(text, person):
    assert person_at_start(text) == person
