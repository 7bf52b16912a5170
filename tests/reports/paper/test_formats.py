import shutil
import string
import subprocess
from dataclasses import replace

import openpyxl
import pytest
from markdown_it import MarkdownIt

from reports.paper.latex import write_latex
from reports.paper.markdown import write_markdown
from reports.paper.sheets import add_sheets
from reports.paper.table import Column, Entry, PaperTable
from reports.workbook import Sheet, write_workbook

PLAIN = ["a_b%", "[x]", "*y*", "(z)", "=1+1", "a--b", r"\input{x}", "<b>&amp;|#$~^`\"'"]
NAMES = [*PLAIN, string.punctuation, "Müller Łódź α 漢字 ą 🙂", "two\nlines\x00", "long" * 60]
TABLE = PaperTable(
    "By case",
    " ".join(NAMES),
    [Column("case", is_text=True), *(Column(h, name) for name in NAMES for h in ("best", "mean"))],
    [[Entry(name), *[Entry(55, 0, "*", True), Entry(-1.25, 2)] * len(NAMES)] for name in NAMES],
)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_pdflatex_sets_any_name_as_text_within_the_page(tmp_path):
    long = replace(TABLE, columns=TABLE.columns[:3], rows=[TABLE.rows[0][:3]] * 4000)
    write_latex([TABLE, long], tmp_path / "results.tex", mark="test/1")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "results.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert log.returncode == 0, log.stdout
    assert "Overfull" not in log.stdout
    assert "too large" not in log.stdout
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", "results.pdf", "-"], cwd=tmp_path).decode()
        assert all(name in text for name in [*PLAIN[:-1], "<b>&amp;|#$~^", "<U+6F22>"])


def test_markdown_keeps_names_as_text(tmp_path):
    write_markdown([TABLE], tmp_path / "results.md", mark="test/1")
    reader = MarkdownIt().enable(["table", "strikethrough"])
    tokens = reader.parse((tmp_path / "results.md").read_text(encoding="utf-8"))
    parts = [part for token in tokens for part in token.children or ()]
    assert {part.type for part in parts} == {"text", "strong_open", "strong_close"}
    assert {*NAMES[:-2], "55*", "-1.25"} < {part.content for part in parts}


def test_a_sheet_has_numbers_as_numbers_and_no_formula(tmp_path):
    path = tmp_path / "results.xlsx"
    write_workbook(path, [Sheet("First"), Sheet("Last")], mark="test/1")
    add_sheets(path, [TABLE])
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["First", "By case", "Last"]
    name, best, mean = book["By case"][3][:3]
    assert (name.value, best.value, best.font.b, mean.font.b) == ("a_b%", 55, True, False)
    assert all(cell.data_type != "f" for row in book["By case"] for cell in row)
