"""What the chapters share: the figure style, tables, the paper's printed values and the ledger."""

from companion.comparison import beside_paper, call_table, moment_table
from companion.ledger import AGREES, CAPTION, DIFFERS, ledger_rows, record, records
from companion.paper import matches, number, printed
from companion.style import COLOURS, label_peaks, panels, use_style
from companion.text import below, digits, seconds, table, yes

__all__ = [
    "AGREES",
    "CAPTION",
    "COLOURS",
    "DIFFERS",
    "below",
    "beside_paper",
    "call_table",
    "digits",
    "label_peaks",
    "ledger_rows",
    "matches",
    "moment_table",
    "number",
    "panels",
    "printed",
    "record",
    "records",
    "seconds",
    "table",
    "use_style",
    "yes",
]
