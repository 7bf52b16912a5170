"""docs/researcher.md, followed from top to bottom in an empty folder."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
BLOCKS = r"```(py|console)\n(.*?)```(?:\n\n```text\n(.*?)```)?"
# Like the installed command, this doesn't have the current folder on its import path.
PROGRAMS = {"lagshop": [sys.executable, "-P", "-m", "scheduling.cli"], "pdflatex": ["pdflatex"]}


def run(command, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    ended = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True
    )
    assert ended.returncode == 0, (ended.stdout, ended.stderr)
    return ended.stdout.decode(errors="replace").replace("\r\n", "\n")


def test_the_tutorial_leads_to_the_table_that_it_shows(tmp_path):
    page, folder = (ROOT / "docs/researcher.md").read_text(encoding="utf-8"), tmp_path
    for language, code, shown in re.findall(BLOCKS, page, re.DOTALL):
        if saved := re.match(r"# (\w+\.py)\n", code):
            (folder / saved[1]).write_text(code, encoding="utf-8")
        elif language == "py":
            assert run([sys.executable, "-c", code], folder) == shown
        else:
            for _prompt, program, *words in map(shlex.split, code.splitlines()):
                if program == "cd":
                    folder /= words[0]
                elif program == "lagshop" or shutil.which(program):
                    run(PROGRAMS[program] + words, folder)
    tables = re.sub(" +", " ", (folder / "results.md").read_text(encoding="utf-8"))
    assert "| la01 | 0 | 971\\* | **1075** | **1106.5** |" in tables
    assert "| 4 | 0 | 2 | 0.3125 | 0.3125 | not significant |" in tables
    assert (folder / "results.pdf").exists() == bool(shutil.which("pdflatex"))
