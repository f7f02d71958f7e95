from bot.words.subjects.stated import names_missing_from


def test_a_plan_or_brand_that_the_answer_lacks_is_found():
    shown = "ALDI TALK Tarif M, Blau Allnet S Flex"
    assert names_missing_from(shown, "Was spare ich mit Tarif S von Aldi?") == ["Tarif S"]
    assert names_missing_from(shown, "is tariff M cheaper than Lebara?") == ["Lebara"]
