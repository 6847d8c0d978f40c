"""Each chapter records what its comparisons gave, and the ledger collects those outputs."""

import json
from collections.abc import Iterator

from IPython.display import display

from companion.paper import BOOK, items

AGREES = "agrees"
DIFFERS = "differs"
CAPTION = "compared by caption only"


def record(item: str, verdict: str, note: str, *, holds: object) -> None:
    """Show a verdict on an item of the paper. ``holds`` is the computed condition behind it."""
    if not holds:
        raise AssertionError(f"{item}: the computation does not bear out '{verdict}: {note}'")
    entry = {"item": item, "verdict": verdict, "note": note}
    text = f"**{_name(item)}: {verdict}.** {note}"
    display({"text/markdown": text}, metadata={"ledger": entry}, raw=True)


def records() -> Iterator[dict[str, str]]:
    """The verdicts in the stored outputs of all chapters."""
    for path in sorted(BOOK.glob("*.ipynb")):
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            for output in cell.get("outputs", []):
                if "ledger" in output.get("metadata", {}):
                    yield output["metadata"]["ledger"] | {"chapter": path.name}


def ledger_rows(kind: str) -> Iterator[list[str]]:
    """Link, section, verdict and note of each "figure", "table" or "text" item."""
    found = {entry["item"]: entry for entry in records()}
    names = [name for name in items() if name.startswith(kind)]
    if kind != "text":
        names.sort(key=lambda name: (int(name.split("-")[1].rstrip("ab")), name))
    for name in names:
        item, entry = items()[name], found[name]
        title = "" if kind == "text" else f": {item['title']}"
        link = f"[{_name(name)}](#paper-{name}){title}"
        yield [link, item["section"], f"**{entry['verdict'].capitalize()}.** {entry['note']}"]


def _name(item: str) -> str:
    title = items()[item]["title"]
    return title if item.startswith("text") else item.replace("-", " ").capitalize()
