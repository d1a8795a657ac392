"""How much a file may hold. Each limit is well above real use and keeps a wrong file from exhausting the machine."""

from connectors.errors import InputError

MEGABYTE = 1_000_000

FILE_BYTES = 1000 * MEGABYTE  # a table, which is read a row at a time
TEXT_BYTES = 10 * MEGABYTE  # a file that is read whole, such as the config
UNPACKED_BYTES = 250 * MEGABYTE  # a workbook, unpacked
WORKBOOK_PART_BYTES = 10 * MEGABYTE  # its styles and other parts that are read whole
WORKBOOK_ROW_TAGS = 500_000  # XML tags in one row, which is read whole; a full row of Excel has 65,000

ROWS = 500_000
EMPTY_ROWS = 2_000_000  # a spreadsheet may save every row it has, and it has a million
COLUMNS = 5_000
CELLS = 200_000_000
SLOW_CELLS = 20_000_000  # in a workbook, JSON or XML
ROW_CHARACTERS = 5_000_000
KEPT_CHARACTERS = 100_000_000  # in the columns that are used; descriptions and comments are not kept
LISTED_WORDS = 3_000_000
NESTING = 20  # of lists and wrappers around the issues in JSON, and of elements in XML
TITLE_ROWS = 60  # above the header
RUN_LOG_PHASES = 500
RUN_LOG_BUGS = 20_000
LARGEST_NUMBER = 1_000_000_000


def check(name: str, amount: int, limit: int, what: str, fix: str = "Save one release only.") -> None:
    """Refuse the file of this name if it has more of something than the limit allows."""
    if amount > limit:
        raise InputError(f"{name} has more than the limit of {limit:,} {what}. {fix}")
