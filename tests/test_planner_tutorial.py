"""Follows docs/planner.md from top to bottom, as its reader would."""

import re
import shlex
import shutil
from pathlib import Path

from typer.testing import CliRunner

from scheduling.cli.app import app

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "planner.md").read_text(encoding="utf-8")
EXPORT = ROOT / "data" / "examples" / "joinery"
ACTIONS = re.compile(
    r'```\w+ title="(?P<file>[^"]+)"[^\n]*\n(?P<content>.*?)```'
    r"|```sh\nlagshop (?P<command>.*?)```.*?```text\n(?P<shown>.*?)```",
    re.DOTALL,
)


def run(command):
    words = shlex.split(command)
    untimed = ["--work-limit", "5000000", "--workers", "1"] * (words[0] == "plan")
    result = CliRunner().invoke(app, words + untimed, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def lines_without_seconds(text):
    return re.sub(r"\d+\.\d s\b", "", text).splitlines()


def test_each_command_prints_the_lines_that_the_page_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(EXPORT, "joinery")
    outputs = []
    for action in ACTIONS.finditer(PAGE):
        if action["file"]:
            Path(action["file"]).write_text(action["content"], encoding="utf-8")
        else:
            outputs.append(run(action["command"]))
            shown, printed = map(lines_without_seconds, (action["shown"], outputs[-1]))
            assert [line for line in printed if line in shown] == shown, outputs[-1]
    assert len(outputs) == PAGE.count("```sh")
    assert ["Warning" in output for output in outputs] == [True] + [False] * 5


def test_the_page_shows_the_export_as_it_is_shipped():
    for name in "orders.csv", "routings.csv":
        assert f"\n{(EXPORT / name).read_text(encoding='utf-8')}```" in PAGE
