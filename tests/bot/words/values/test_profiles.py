import pytest

from bot.words import Profile, Wishes, read_profile, read_wishes

GB = 1024 * 1024
NETWORKS = {"telekom": ("Telekom", "D1"), "o2": ("O2",), "1und1": ("1&1",)}


@pytest.mark.parametrize(
    ("text", "profile"),
    [
        (
            "I call India 300 minutes a month and Turkey 60 minutes, 10 GB data. Which is best?",
            Profile(kb=10 * GB, abroad=(("IN", 300), ("TR", 60))),
        ),
        ("100 min 60 min Türkei 5 GB", Profile(100, kb=5 * GB, abroad=(("TR", 60),))),
        ("300 min Indien 60 min Türkei", Profile(abroad=(("IN", 300), ("TR", 60)))),
        ("Indien 300 min Türkei 60 min", Profile(abroad=(("IN", 300), ("TR", 60)))),
        ("200 Minuten, davon 50 nach Polen", Profile(150, abroad=(("PL", 50),))),
        # 70 minutes in 7 days are 300 in 30.
        ("70 min to Spain every week", Profile(abroad=(("ES", 300),))),
        # 30 and 10 minutes in 7 days are 129 and 43 in 30.
        ("jeden Sonntag eine halbe Stunde, und sonst zehn Minuten in der Woche", Profile(172)),
        ("ich ruf jede woche in der türkei an, so 20 min", Profile(abroad=(("TR", 86),))),
        ("jeden Tag ca 10 min", Profile(300)),
        ("ich telefoniere viel in die Türkei", Profile(abroad=(("TR", None),))),
        ("8 GB, zweimal im Jahr eine Woche Schweiz", Profile(kb=8 * GB, trips=(("CH", 14),))),
        ("I visit the UK and Switzerland", Profile(trips=(("GB", None), ("CH", None)))),
        ("100 min, 3 weeks a year in Turkey", Profile(100, trips=(("TR", 21),))),
    ],
)
def test_calls_abroad_and_trips(text, profile):
    assert read_profile(text) == profile


@pytest.mark.parametrize(
    ("text", "wishes"),
    [
        ("10 GB im D1-Netz, nur Prepaid", Wishes("telekom", prepaid=True)),
        ("1&1, monatlich kündbar", Wishes("1und1", no_term=True)),
        ("bin bei o2, gibt's was ohne Vertragslaufzeit?", Wishes(no_term=True)),
        ("kein Prepaid und nicht o2", Wishes(avoided=("o2",))),
        ("such mir was ohne o2 netz", Wishes(avoided=("o2",))),
        ("bei o2 hab ich keinen Empfang", Wishes(avoided=("o2",))),
        ("anything but o2 or 1&1", Wishes(avoided=("1und1", "o2"))),
        ("ohne Laufzeit im Telekom-Netz", Wishes("telekom", no_term=True)),
    ],
)
def test_wishes(text, wishes):
    assert read_wishes(text, NETWORKS) == wishes
