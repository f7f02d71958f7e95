"""How many SMS the network makes of a text."""

_GSM_SINGLE = frozenset(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
    " \n\r!\"#$%&'()*+,-./:;<=>?@_£¥¤§¡¿ÄÖÜäöüßÅåÆæØøÇÉÑñàèéìòùΓΔΘΛΞΠΣΦΨΩ"
)
_GSM_DOUBLE = frozenset("€[]{}\\^~|\f")
_GSM = _GSM_SINGLE | _GSM_DOUBLE


def sms_parts(text: str) -> int:
    if _GSM.issuperset(text):
        length, alone, joined = len(text) + sum(map(text.count, _GSM_DOUBLE)), 160, 153
    else:
        length, alone, joined = len(text.encode("utf-16-le", "surrogatepass")) // 2, 70, 67
    return 1 if length <= alone else -(-length // joined)
