from types import SimpleNamespace

import pytest

from bot.services.ledger.preferences import SimPreferences
from bot.services.sims import names

SIMS = [
    SimpleNamespace(name=name, preferences=SimPreferences())
    for name in ("", "Lena", "Max", "Oma Inge", "Jonas")
]
HOUSEHOLD = SimpleNamespace(sims=SIMS)
names.add_nickname(SIMS[2], "mein Sohn")


@pytest.mark.parametrize(
    ("arguments", "name", "rest"),
    [
        ("lena 9,99 € 28 Tage", "Lena", "9,99 € 28 Tage"),
        ("Lena: 15", "Lena", "15"),
        ("Lenas", "Lena", ""),
        ("Lena’s", "Lena", ""),
        ("Jonas'", "Jonas", ""),
        ("15 für Oma Inge", "Oma Inge", "15"),
        ("15 für meinen Sohn", "Max", "15"),
        ("meines Sohnes", "Max", ""),
        ("my SIM 15", "", "15"),
        ("5 min mit Lena", None, "5 min mit Lena"),
        ("5 min to my Sohn", None, "5 min to my Sohn"),
        ("SIM only 9,99 €", None, "SIM only 9,99 €"),
        ("Maxi 15", None, "Maxi 15"),
        ("", None, ""),
    ],
)
def test_a_name_is_taken_only_where_it_is_the_owners(arguments, name, rest):
    sim, left = names.split_off(HOUSEHOLD, arguments, at_end=True)
    assert (sim and sim.name, left) == (name, rest)
