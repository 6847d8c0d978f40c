"""What the chapters share: the figure style, tables, the paper's printed values and the ledger."""

from companion.ledger import AGREES, CAPTION, DIFFERS, ledger_rows, record
from companion.paper import matches, number, printed
from companion.style import COLOURS, panels, use_style
from companion.text import below, digits, seconds, table, yes

__all__ = [
    "AGREES",
    "CAPTION",
    "COLOURS",
    "DIFFERS",
    "below",
    "digits",
    "ledger_rows",
    "matches",
    "number",
    "panels",
    "printed",
    "record",
    "seconds",
    "table",
    "use_style",
    "yes",
]
