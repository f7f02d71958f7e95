"""How much a usage file may hold. Each bound lies well above what people bring."""

MB = 1024 * 1024

BYTES_MAX = 20 * MB
RECORDS_MAX = 500_000
PROBLEMS_KEPT = 100
TARIFF_BYTES_MAX = 20 * 1024

# Spreadsheets save up to 1,048,576 rows of bare separators.
ROWS_MAX = 1_100_000
COLUMNS_MAX = 1024
CELL_CHARS_MAX = 128 * 1024
# Excel's own limit. Calamine may cut a longer cell short without saying so.
WORKBOOK_CELL_CHARS_MAX = 32_767
ENTRY_BYTES_MAX = 4 * MB
DEPTH_MAX = 64
ELEMENTS_MAX = 12_000_000

PAGES_MAX = 200
PIXELS_MAX = 25_000_000
# Of a PDF that is no bill, this much text is kept: a product sheet or contract summary is short.
TEXT_CHARS_MAX = 12_000

# For one file in a native library's process.
NATIVE_MEMORY_MAX = 768 * MB
NATIVE_SECONDS_MAX = 45

# For a workbook or a message archive; and for any other packed file, which is held whole.
UNPACKED_MAX = 256 * MB
UNPACKED_WHOLE_MAX = 50 * MB
PACKING_RATIO_MAX = 250
MEMBERS_MAX = 20_000
SHEETS_MAX = 50
