"""What a user on any plan might type. No model follows it, but nothing may fail or drift."""

from hypothesis import strategies as st

PLANS = (
    "/plan congstar-prepaid", "/plan congstar-smart-s", "/plan xtra-triple", "/plan xtra-nonstop",
    "/plan eplus-business-m", "/plan duo-clever",
    "/myplan 9,99 € 28 Tage 100 Einheiten 1 GB Datenmitnahme",
    "/myplan 19,99 € im Monat Allnet 10 GB 24 Monate Laufzeit auf Rechnung",
)  # fmt: skip
_OPTIONS = (
    "surf-day", "surf-500", "minutes-100", "speedon", "travel-surf", "day-pass Spanien",
    "world-2017", "nonstop-plus", "online-s", "per-second", "mobile-flat",
)  # fmt: skip
_OTHERS = (
    "/balance", "/history", "/statement", "/options", "/plan", "/cost Polen", "/start", "/call",
    "/settings", "Guthaben?", "Ihr Guthaben beträgt 21,50 EUR", "/book", "/cancel", "/myplan",
    "/undo", "/balance 7", "Noch 40 MB übrig", "/myplan 7,99 €", "/contract seit 15.03.2025",
    "/myplan automatisch 15 € aufladen unter 5 €",
)  # fmt: skip
_WHEN = st.sampled_from(("", " gestern", " vor 9 Tagen", " vor 70 Tagen"))
_WHERE = st.sampled_from(("", " in Spanien", " in der Türkei"))
_FIGURE = st.integers(1, 120)

TEXTS = st.one_of(
    st.builds("/call 030 23125001 {} min{}{}".format, _FIGURE, _WHERE, _WHEN),
    st.builds("/sms 0171 3920001 {}{}".format, _FIGURE, _WHEN),
    st.builds("/data {} MB{}{}".format, _FIGURE, _WHERE, _WHEN),
    st.builds("/topup {}{}".format, _FIGURE, _WHEN),
    st.builds("/{} {}".format, st.sampled_from(("book", "cancel")), st.sampled_from(_OPTIONS)),
    st.sampled_from(_OTHERS),
    st.sampled_from(PLANS),
)
