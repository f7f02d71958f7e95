"""Writes small PDFs with text in a standard font, and an invented bill to put into one."""

HEADER = "Datum|Uhrzeit|Zielrufnummer|Dauer|Betrag"
BILL_PAGES = [
    [
        "Beispiel Mobil GmbH",
        "Einzelverbindungsnachweis|||Rechnungsdatum 10.05.2026",
        HEADER,
        "05.05.2026|10:00:00|030 23125001|00:05:30|0,54 €",
        "05.05.2026|11:00:00|11833|00:01:30|2,48 €",
        "Übertrag||||3,02 €",
        "10.05.2026||||Seite 1 von 2",
    ],
    [
        "Beispiel Mobil GmbH",
        HEADER,
        "06.05.2026|10:00:00|01805 123456|00:01:30|0,84 €",
        "Summe||||3,86 €",
    ],
]


def pdf(pages, *, turned=False, locked=False):
    """Each page is a list of lines, in which | moves on to the next column."""
    objects = ["<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1" + _FONT]
    for lines in pages:
        content = "0 1 -1 0 842 0 cm " * turned + "".join(
            f"BT/F 9 Tf {40 + 105 * column} {800 - 12 * row} Td"
            f"<{cell.encode('cp1252').hex()}>Tj ET\n"
            # Written from the last cell to the first: the order in a file means nothing.
            for row, line in reversed(list(enumerate(lines)))
            for column, cell in reversed(list(enumerate(line.split("|"))))
            if cell
        )
        objects.append(f"<</Length {len(content)}>>\nstream\n{content}\nendstream")
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 842 842]/Contents {len(objects)} 0 R"
            "/Resources<</Font<</F 3 0 R>>>>>>"
        )
    kids = " ".join(f"{5 + 2 * page} 0 R" for page in range(len(pages)))
    objects[1] = f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"
    text, offsets = "%PDF-1.4\n", ""
    for number, body in enumerate(objects, 1):
        offsets += f"{len(text):010d} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer<</Root 1 0 R/Size {size}{_LOCK * locked}>>\nstartxref\n{len(text)}\n%%EOF"
    return f"{text}xref\n0 {size}\n0000000000 65535 f \n{offsets}{trailer}".encode()


_FONT = "/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
_LOCK = f"/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'11' * 32}>/U<{'22' * 32}>>>"
