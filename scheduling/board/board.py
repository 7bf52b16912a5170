"""One planner's work: the source, the journal of drafts, and the search if one runs."""

import hashlib
import shutil
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from core_search.errors import Fault, InputError
from core_search.formats.packed import read_bytes
from core_search.options import refuse
from scheduling.board import saving
from scheduling.board.draft import Draft, Situation
from scheduling.board.edits import Edit
from scheduling.board.inputs import Inputs
from scheduling.board.journal import Journal
from scheduling.board.offers import Offer
from scheduling.board.outcomes import draft_after
from scheduling.board.searching import FREE, Search, Steadiness
from scheduling.board.source import Inbox, Source
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.result import ShopResult
from scheduling.shop.reading import ShopMapping, Survey
from scheduling.shop.reading.plans import read_mapped_plan

JOURNAL_FILE = "board.sqlite"


class Board:
    """All that it writes lies in `folder`. Hold the `lock` to call it; `save` takes it itself.

    `revision` grows with each change. `trouble` says why the last search gave nothing.
    """

    def __init__(self, folder: Path, workers: int | None = None) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder.resolve()
        self.lock = threading.RLock()
        self.journal = Journal(self.folder / JOURNAL_FILE)
        self.inbox = Inbox(self.folder)
        self.source: Source | None = None
        self.survey = Survey()
        self.search: Search | None = None
        self.revision = 0
        self.trouble = ""
        self._workers = workers
        self._saving = threading.Lock()
        self._situation: Situation | None = None
        self._inputs = Inputs(self.journal, self.folder)
        self._offers: tuple[int, list[Offer]] = -1, []  # with the revision that they are for

    def resume(self, source: Source | None = None, plan_file: Path | None = None) -> None:
        """Go on where the work was left. What a command names counts only if it is new.

        So the same command, given again after a crash, buries no edit.
        """
        last, named = (
            self._inputs.source(self._inputs.number),
            self._inputs.recalled("source named"),
        )
        if source is not None and source != named:
            # A mapping that was made on the page serves the next export too. A command's does not.
            is_from_page = last is not None and (named is None or last.mapping != named.mapping)
            is_kept = is_from_page and not source.mapping.tables
            self.read(last.followed_by(source) if last and is_kept else source)
            self.journal.remember("source named", source.to_data())
        elif last is not None:
            self._adopt(last, last.survey())
        if plan_file is not None:
            digest = hashlib.sha256(read_bytes(plan_file)).hexdigest()
            if digest != self.journal.recall("plan named"):
                self.open_plan(plan_file)
                self.journal.remember("plan named", digest)

    def close(self) -> None:
        """A search that still runs leaves its best plan."""
        if search := self.search:
            search.stop()
            search.wait()
        self.journal.close()

    @property
    def has_shop(self) -> bool:
        return self._situation is not None

    @property
    def situation(self) -> Situation:
        if self._situation is None:
            remedy = "Open a workbook or CSV files, and mend any faults"
            raise InputError(*self.survey.faults or [Fault("board", "no shop is open", remedy)])
        return self._situation

    def read(self, source: Source) -> None:
        """An input with no cells to show is refused, and the present one stays."""
        self._refuse_while_searching()
        survey = source.survey()
        refuse(() if any(sheet.rows for sheet in survey.sheets) else survey.faults)
        self._inputs.keep(source)
        self._adopt(source, survey)

    def open_uploads(self, names: Sequence[str]) -> None:
        """A shop's files, a mapping, or both. Whichever does not come stays as it was."""
        files = [name for name in names if not name.lower().endswith(".toml")]
        mapping, folder = ShopMapping(), None
        try:
            for name in (name for name in names if name not in files):
                mapping |= ShopMapping.read(self.inbox.file(name))
            if files:
                folder, path = self.inbox.take(files)
            if not files:
                self.read(self.present_source().with_mapping(mapping))
            elif self.source is not None and len(files) == len(names):
                self.read(self.source.followed_by(Source(path)))
            else:
                self.read(Source(path).with_mapping(mapping))
        except InputError:
            if folder is not None:
                shutil.rmtree(folder)
            raise
        finally:
            self.inbox.empty()

    def present_source(self) -> Source:
        if self.source is None:
            raise InputError(Fault("board", "no file is open", "Open a workbook or CSV files"))
        return self.source

    def open_plan(self, path: Path) -> None:
        """As `--from` reads it, with its pins and its record."""
        situation, mapping = self.situation, self.present_source().mapping
        shop = situation.shop
        read = read_mapped_plan(path, shop, mapping)
        if not any(entry.key in shop.places for entry in read.plan.operations):
            problem = "it has no step of this shop"
            raise InputError(Fault(path.name, problem, "Open the shop that it was made for"))
        has_remaining = any(entry.remaining is not None for entry in read.plan.operations)
        known = as_of(shop, read.plan, situation.draft.now if has_remaining else None)
        now = known.now if known.now or known.earliest_time < 0 else None
        notes = tuple(map(str, (*read.warnings, *read.cautions)))
        draft = situation.draft.followed_by(f"Opened {path.name}")
        self._add(replace(draft, plan=read.plan, now=now, notes=notes))

    def edit(self, edit: Edit) -> None:
        self._refuse_while_searching()
        self._add(edit.applied_to(self.situation))

    def change_scenario(self, change: Callable[[Journal, Draft, str], Draft], name: str) -> None:
        """With one of the functions of `scenarios`."""
        self._refuse_while_searching()
        situation = self.in_scenario(change(self.journal, self.situation.draft, name.strip()))
        self.journal.add(situation.draft)
        self._show(situation)

    def in_scenario(self, draft: Draft) -> Situation:
        """Time passes for all scenarios alike."""
        present = self.situation
        other = present.with_draft(draft)
        if (now := present.draft.now) is not None and (other.draft.now or 0) < now:
            return other.with_draft(other.draft.with_now(other.shop, now))
        return other

    def make_offers(self, find: Callable[[Situation], list[Offer]]) -> list[Offer]:
        """They take a search, so call it without the lock. They stand until the next change."""
        with self.lock:
            revision, situation = self.revision, self.situation
        offers = find(situation)
        with self.lock:
            self._offers = revision, offers
        return offers

    def accept(self, index: int) -> None:
        revision, offers = self._offers
        draft = offers[index].draft if revision == self.revision and index < len(offers) else None
        if draft is None:
            raise InputError(Fault("board", "it has changed since this was tried", "Ask again"))
        self._add(draft)

    def go_to(self, number: int) -> None:
        """Undo or redo, to the draft of this number and to the input that it was made on."""
        self._refuse_while_searching()
        draft = self.journal.draft(number)
        source = None if draft.input == self._inputs.number else self._inputs.source(draft.input)
        if source is None:
            situation = self.situation.with_draft(draft)
        else:
            reading = (survey := source.survey()).accepted()
            situation = Situation.of(reading.shop, draft, reading.orders)
            self.source, self.survey = source, survey
            self._inputs.go_to(draft.input)
        self.journal.go_to(number)
        self._show(situation)

    def lane_order(self, machines: Sequence[str]) -> list[str]:
        """Machines keep the order in which the board first saw them."""
        known = self.journal.recall("lanes") or []
        if (order := list(dict.fromkeys((*known, *machines)))) != known:
            self.journal.remember("lanes", order)
        present = set(machines)
        return [name for name in order if name in present]

    def start_search(self, seconds: float, steady: bool, steadiness: Steadiness = FREE) -> None:
        """If `steady`, few moves come before all other objectives."""
        self._refuse_while_searching()
        shop, draft = self.situation.shop, self.situation.draft
        if steady and draft.plan is not None:
            shop = replace(shop, objective=f"moves, {shop.objective}")
        shop = as_of(shop, draft.plan, draft.now)

        def end(result: ShopResult | str) -> None:
            with self.lock:
                self.search = None
                self.revision += 1
                if isinstance(result, str):
                    self.trouble = result
                else:
                    after = draft_after(draft, shop, result)
                    self.journal.add(after)
                    self._show(self.situation.with_draft(after))

        self.search = Search(shop, seconds, self._workers, steadiness if draft.plan else FREE, end)
        self._show(self.situation)

    def save(self) -> dict[str, Any]:
        """Drawing the charts takes a while, in which the work can go on."""
        with self.lock:
            self._refuse_while_searching()
            situation, mapping = self.situation, self.present_source().mapping
            refuse(situation.faults)
        with self._saving:
            account = saving.save(situation, mapping, self.folder)
        with self.lock:
            self.journal.remember("saved", account)
        return account

    def _adopt(self, source: Source, survey: Survey) -> None:
        """The plan stays, as for a rush order, unless it has nothing to do with this shop."""
        last, self.source, self.survey = self._situation, source, survey
        if survey.reading is None:
            self._show(None)
            return
        shop, number = survey.reading.shop, self._inputs.number
        self.journal.upgrade(shop)
        draft = stored = self.journal.draft(self.journal.position)
        if draft.plan and not any(entry.key in shop.places for entry in draft.plan.operations):
            draft = Draft(f"Opened {shop.name}", input=number)
        elif draft.input != number:
            # A change that the last input had caught up with must not come back.
            draft = last.draft if last else draft
            draft = replace(draft.followed_by(f"Opened {source.path.name}"), input=number)
        if draft is not stored:
            self.journal.add(draft)
        self._show(Situation.of(shop, draft, survey.reading.orders))

    def _add(self, draft: Draft) -> None:
        self._enter(self.situation.with_draft(draft))

    def _enter(self, situation: Situation) -> None:
        self._refuse_while_searching()
        refuse([fault for fault in situation.faults if fault not in self.situation.faults])
        self.journal.add(situation.draft)
        self._show(situation)

    def _show(self, situation: Situation | None) -> None:
        self._situation, self.trouble = situation, ""
        self.revision += 1

    def _refuse_while_searching(self) -> None:
        if self.search is not None:
            raise InputError(Fault("board", "a search is running", "Stop it first"))
