import pytest

from bot.services.tariffs.brands import named_brand, unknown_brand

ALDI = ("aldi-talk-s", "aldi-talk-m", "aldi-talk-l")


@pytest.mark.parametrize(
    ("text", "brand", "rows", "is_all"),
    [
        ("aldi", "ALDI TALK", ALDI, True),
        ("Aldi-Tallk", "ALDI TALK", ALDI, True),
        ("alditalk s", "ALDI TALK", ALDI[:1], True),
        ("alditalkm", "ALDI TALK", ALDI[1:2], True),
        ("ich bin bei Aldi, 100 GB", "ALDI TALK", ALDI[2:], True),
        ("aldi talk xxl", "ALDI TALK", ALDI, False),
        ("congstar prepaid", "congstar", ("congstar-allnet-m", "congstar-jahrespaket"), True),
        ("vodaphone", "Vodafone", ("callya-allnet-m",), True),
        ("CallYa", "Vodafone", ("callya-allnet-m",), True),
        ("O 2 prepaid", "o2", ("o2-prepaid-l",), True),
        ("Blau Allnet S", "Blau", ("blau-s",), True),
        ("fränk", "fraenk", ("fraenk",), True),
        ("bin zu lidl smart l gewechselt", "Lidl Connect", ("lidl-smart-l",), False),
        ("lebara", "Lebara", (), True),
    ],
)
def test_a_brand_is_found_in_any_spelling(catalog, text, brand, rows, is_all):
    assert named_brand(text, catalog.market) == (brand, rows, is_all)


@pytest.mark.parametrize("text", ["hmm", "hallo", "ich will sparen", "Guthaben", "12", "Telefon"])
def test_other_words_are_no_brand(catalog, text):
    assert (named_brand(text, catalog.market), unknown_brand(text)) == (None, None)


def test_an_unknown_brand_keeps_its_spelling():
    assert unknown_brand("Ich bin bei Huber Mobil.") == "Huber Mobil"
