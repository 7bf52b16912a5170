"""Saves the plan's files with the shop that they are for. Each save has a new folder."""

from pathlib import Path
from typing import Any

from reports.files import scratch_folder, unused_folder
from scheduling.board.draft import Situation
from scheduling.shop.reading import ShopMapping
from scheduling.shop.writing import write_plan, write_verdict
from scheduling.shop.writing.converting import write_shop

SHOP_FILE, MAPPING_FILE = "shop.xlsx", "mapping.toml"


def save(situation: Situation, mapping: ShopMapping, within: Path) -> dict[str, Any]:
    """Write all of the files or none, and give an account of them."""
    verdict, searched = situation.verdict, situation.draft.searched
    with scratch_folder(within) as scratch:
        files = scratch / "files"
        if searched is None or verdict.violations:
            written = [*write_verdict(verdict, files)]
        else:
            written = [*write_plan(*searched, files)]
        write_shop(situation.shop, files / SHOP_FILE)
        written.append(files / SHOP_FILE)
        if mapping != ShopMapping():
            (files / MAPPING_FILE).write_text(mapping.to_toml(), encoding="utf-8")
            written.append(files / MAPPING_FILE)
        folder = files.rename(unused_folder(within, "saved"))
    return {
        "folder": str(folder),
        "files": [path.name for path in written],
        "shopChanged": situation.shop is not situation.given,
        "brokenRules": len(verdict.violations),
    }
