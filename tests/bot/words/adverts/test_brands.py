import pytest

from bot.words.adverts.brands import find_brand


@pytest.mark.parametrize("said", ["bin bei Ay Yıldız", "AY YİLDİZ", "ay-yildiz", "ayyildiz"])
def test_a_brand_is_found_with_any_gaps_and_a_turkish_i(said):
    assert find_brand(said) == "AY YILDIZ"
