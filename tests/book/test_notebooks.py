"""The notebooks as files: what nbval cannot see, and that it sees the rest."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools.refresh_outputs import refresh

BOOK = Path(__file__).parents[2] / "book"
NOTEBOOKS = sorted(BOOK.glob("*.ipynb"))


def code_cells(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in cells if cell["cell_type"] == "code"]


def has_figure(cell):
    return any("image/png" in output.get("data", {}) for output in cell["outputs"])


def text_of(cell):
    parts = (o.get("text") or o.get("data", {}).get("text/markdown", "") for o in cell["outputs"])
    return "".join("".join(part) for part in parts)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
class TestEveryNotebook:
    def test_every_cell_has_a_stored_execution_that_nbval_checks(self, path):
        cells = code_cells(path)
        assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
        for cell in cells:
            assert "nbval" not in json.dumps([cell["metadata"], cell["source"]]).lower()
            assert all(output.get("name") != "stderr" for output in cell["outputs"])

    def test_every_figure_has_a_caption_alt_text_and_checked_numbers(self, path):
        cells = code_cells(path)
        for i, cell in enumerate(cells):
            if has_figure(cell):
                options = cell["metadata"]["mystnb"]
                assert options["figure"]["caption"]
                assert options["image"]["alt"]
                beside = "".join(map(text_of, cells[max(i - 1, 0) : i + 2]))
                assert re.search(r"\d\.\d|\de-\d", beside), options["figure"]["caption"]

    def test_it_is_in_the_table_of_contents(self, path):
        assert f"file: book/{path.stem}\n" in (BOOK.parent / "_toc.yml").read_text()


def nbval(path):
    options = ["--nbval", "--nbval-current-env", "--nbval-sanitize-with", BOOK / "nbval.cfg"]
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *options, path]
    return subprocess.run(command, cwd=path.parent, capture_output=True, text=True)


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(BOOK))
    path = tmp_path / "copy.ipynb"
    path.write_bytes((BOOK / "05-bulk.ipynb").read_bytes())
    return path


def test_one_changed_digit_fails_nbval_in_a_table_and_in_printed_text(copy):
    text = copy.read_text(encoding="utf-8")
    for old, new in ("0.41640047110", "0.41640047111"), ("0.58148277", "0.58148278"):
        assert old in text
        text = text.replace(old, new, 1)
    copy.write_text(text, encoding="utf-8")
    assert f"2 failed, {len(code_cells(copy)) - 2} passed" in nbval(copy).stdout


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # of Jupyter's own
def test_refreshing_mends_a_stale_digit_and_then_changes_no_byte(copy):
    notebook = json.loads(copy.read_text(encoding="utf-8"))
    clock = "import time\nprint(book.seconds(time.time() % 1), 'and', 6 * 7)"
    stale = {"name": "stdout", "output_type": "stream", "text": "41"}
    imports, cell = code_cells(copy)[:2]
    notebook["cells"] = [imports, cell | {"source": clock, "outputs": [stale]}]
    copy.write_text(json.dumps(notebook), encoding="utf-8")

    assert refresh(copy)
    assert text_of(code_cells(copy)[1]).endswith("and 42\n")
    mended = copy.read_bytes()
    assert not refresh(copy)
    assert copy.read_bytes() == mended
