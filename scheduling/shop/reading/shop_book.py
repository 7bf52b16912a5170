"""One way in: a mapping is stated or proposed, it is carried out, and the result is questioned."""

import copy
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core_search.errors import Fault, InputError, abridged
from scheduling.sheets.accounts import picked_case
from scheduling.sheets.cells import Book, Findings
from scheduling.sheets.mapping import InputMapping
from scheduling.sheets.marks import GUIDE_SHEET
from scheduling.sheets.query import with_row_values
from scheduling.shop.reading.assembly import assemble
from scheduling.shop.reading.doubts import Bearing, bearing_of, doubt, ranked
from scheduling.shop.reading.jobs.expansion import OversizedError
from scheduling.shop.reading.mapped import shop_tables
from scheduling.shop.reading.order_book import OrderBook
from scheduling.shop.reading.plain_reading import PlainReading
from scheduling.shop.reading.questions.candidates import best_guess
from scheduling.shop.reading.questions.left_out_columns import left_out_columns
from scheduling.shop.reading.questions.left_out_sheets import left_out_sheets
from scheduling.shop.reading.questions.obstacles import obstacles, without_steps
from scheduling.shop.reading.questions.refusals import causes, unmet_choices
from scheduling.shop.reading.questions.resulting_shop import doubts_of_shop
from scheduling.shop.reading.questions.step_rows import doubts_of_steps
from scheduling.shop.reading.reading import Reading
from scheduling.shop.reading.recognising.lexicon import Lexicon, Spot
from scheduling.shop.reading.recognising.profiles import Profile, profile_of
from scheduling.shop.reading.recognising.proposal import Proposal, Recogniser
from scheduling.shop.reading.recognising.proposed import Proposed
from scheduling.shop.reading.recognising.sources import Source
from scheduling.shop.reading.stated import OTHER_KINDS, FoundTable, lists_a_shop, stated_tables
from scheduling.shop.reading.survey import Evidence, Survey, TableProposal, table_proposals
from scheduling.shop.reading.vocabulary import (
    DOWNTIME,
    FIRST_SHOP_FORMAT,
    OF_PROGRESS,
    OPERATIONS,
    OVERTIME,
    PROGRESS,
    ROLES,
    SHOP_FORMAT,
    THIRD_SHOP_FORMAT,
)

_MANY_FAULTS = 20
_OF_MAPPINGS = re.compile("mapping|repeats|query")  # in a remedy


@dataclass(frozen=True)
class _Trial:
    """A proposal, and what came of carrying it out."""

    survey: Survey
    proposal: Proposal
    lexicon: Lexicon
    obstacles: tuple[Fault, ...]


class ShopBook:
    """`outside` are the entries of the mapping's `sheets` that name files beyond the input."""

    def __init__(
        self, book: Book, name: str, mapping: InputMapping, outside: InputMapping | None = None
    ) -> None:
        self._book = book
        self._name = name
        self._mapping = mapping
        self._outside = outside or InputMapping()

    def cases(self) -> list[str]:
        """Several shops are named after their sheets."""
        return self._names(Recogniser(self._profiles, Lexicon(self._mapping)).sources)

    def survey(self, case: str | None) -> Survey:
        try:
            if lists_a_shop(self._mapping):
                return self._as_stated(case)
            trial = self._try(Lexicon(self._mapping), case)
            if trial.survey.reading:
                return trial.survey
            if survey := self._without_news(trial, case) or self._without_extras(trial, case):
                return survey
            return _refused(trial, self._with_guess(trial, case))
        except OversizedError as error:
            return Survey(sheets=self._book.sheets, faults=error.faults, mapping=self._mapping)

    @cached_property
    def _profiles(self) -> list[Profile]:
        book, lexicon = self._book, Lexicon(self._mapping)
        sheets = (s for s in book.sheets if s.rows and not (book.mark and s.name == GUIDE_SHEET))
        return [profile_of(sheet, lexicon) for sheet in sheets]

    def _names(self, sources: Sequence[Source]) -> list[str]:
        names = [source[0].sheet.name for source in sources] if sources[1:] else [self._name]
        return names if len(set(names)) == len(names) else [s[0].sheet.place for s in sources]

    def _as_stated(self, case: str | None) -> Survey:
        findings = Findings(notes=list(self._book.notes), warnings=list(self._book.warnings))
        tables = stated_tables(self._book, self._mapping, findings)
        read = {sheet.place for table in tables for sheet in table.sheets}
        unused = [profile for profile in self._profiles if profile.sheet.place not in read]
        unqueried = [table for table in tables if not table.mapping.query]
        names = [self._name, *(sheet.name for table in unqueried for sheet in table.sheets)]
        name = self._name if case is None else picked_case(names, case, self._book.files[0])
        if len(unqueried) == len(tables):  # a query may read any of the other sheets
            findings.notes += (f"{p.sheet.place} is no table of the mapping." for p in unused)
        return self._carry_out(name, tables, unused, Lexicon(self._mapping), findings)

    def _try(self, lexicon: Lexicon, case: str | None, told: Sequence[Fault] = ()) -> _Trial:
        book = self._book
        findings = Findings(notes=list(book.notes), warnings=list(book.warnings))
        recogniser = Recogniser(self._profiles, lexicon)
        names = self._names(recogniser.sources)
        place = book.files[0].parent if book.files[1:] else book.files[0]
        try:
            name = picked_case(names, case, place)
        except InputError as error:
            name, findings.faults = names[0], list(error.faults)
        if recogniser.sources:
            proposal = recogniser.propose(recogniser.sources[names.index(name)])
            blocking = tuple(obstacles(proposal, lexicon))
        else:
            proposal, fault = without_steps(book, self._profiles, lexicon)
            blocking = (fault,)
        findings.faults += blocking
        empty = (sheet for sheet in book.sheets if not sheet.rows and lexicon.sure_role(sheet))
        findings.notes += (f"{sheet.place} is empty." for sheet in empty)
        findings.notes += (f"{profile.sheet.place} was not used." for profile in proposal.unused)
        mappings = {table: table.mapping(book) for table in proposal.tables}
        tables = [FoundTable(own, own, (table.sheet,), table) for table, own in mappings.items()]
        tables += (FoundTable(table, table) for table in self._mapping.tables)
        survey = self._carry_out(name, tables, proposal.unused, lexicon, findings)
        survey = self._questioned(survey, proposal, lexicon, told)
        return _Trial(survey, proposal, lexicon, blocking)

    def _carry_out(
        self,
        name: str,
        tables: list[FoundTable],
        unused: list[Profile],
        lexicon: Lexicon,
        findings: Findings,
    ) -> Survey:
        book = self._book
        described = table_proposals(book, filter(None, (t.described for t in tables)), unused)
        if all(table.described or table.mapping.kind in OTHER_KINDS for table in tables):
            findings.faults[:0] = unmet_choices(described, lexicon)
        findings.notes += (
            f'The column "{heading}" is taken as {n}.' for n, _, _, heading in lexicon.chosen
        )
        located = [(table.mapping, sheet) for table in tables for sheet in table.sheets]
        reading, faults = None, findings.error().faults
        try:
            if not faults:
                found = shop_tables(located, findings)
                found.is_stated = lists_a_shop(self._mapping)
                found.is_first_format = book.mark == FIRST_SHOP_FORMAT
                shop, layout, context = assemble(found, name, self._mapping.settings, findings)
                used, notes = tuple(dict.fromkeys(findings.columns_used)), tuple(findings.notes)
                ignored = tuple(_ignored(findings, described))
                orders = OrderBook(name, self._mapping.settings, context)
                reading = Reading(shop, layout, used, ignored, notes, book.files, orders=orders)
        except OversizedError:
            raise
        except InputError as error:
            faults = error.faults
        sheets = [sheet for _, sheet in located]
        warnings = self._mapping.unaccepted(with_row_values(findings.warnings, sheets))
        written = tuple(table.written for table in tables)
        mapping = replace(self._mapping, columns={}, sheets=self._outside.sheets, tables=written)
        evidence = Evidence(
            book, tuple(self._profiles), tuple(tables), tuple(unused), ranked(warnings)
        )
        faults = tuple(with_row_values(faults, sheets))
        survey = Survey(reading, book.sheets, described, (), faults, None, mapping, evidence)
        return _with_warnings(survey, warnings)

    def _questioned(
        self, survey: Survey, proposal: Proposal, lexicon: Lexicon, told: Sequence[Fault]
    ) -> Survey:
        doubts = [*told, *(warning for table in proposal.tables for warning in table.doubts)]
        if survey.reading is None:
            faults = causes(self._book, proposal, survey.faults, lexicon)
            return replace(_with_warnings(survey, doubts), faults=faults)
        doubts += doubts_of_shop(survey.reading.shop, proposal)
        doubts += doubts_of_steps(proposal)
        for table in proposal.tables:
            doubts += left_out_columns(table, proposal, lexicon)
        doubts += left_out_sheets(self._book, proposal, lexicon)
        if self._book.mark not in (SHOP_FORMAT, THIRD_SHOP_FORMAT):
            plain = PlainReading(proposal, lexicon)
            later = tuple(plain.later_meanings())
            if self._book.mark == FIRST_SHOP_FORMAT:
                doubts += later
            else:
                doubts += plain.due_at_midnight()
                survey = replace(survey, reading=replace(survey.reading, later_meanings=later))
        return _with_warnings(survey, self._mapping.unaccepted(doubts))

    def _without_news(self, failed: _Trial, case: str | None) -> Survey | None:
        """Lagshop 0.2 left out progress, overtime and holidays, so their faults refuse nothing."""
        spots = dict(_unasked_news(failed.proposal, failed.lexicon))
        faults = [f for f in failed.survey.faults if f not in self._book.warnings]
        parts = [spots.get((f.sheet, f.column)) or spots.get((f.sheet, 0)) for f in faults]
        if not faults or not all(parts) or self._book.mark == THIRD_SHOP_FORMAT:
            return None
        sheets = {fault.sheet for fault in faults}
        set_aside = frozenset(spot for spot in spots if spot[0] in sheets)
        told = [_excuse(fault, part or "") for fault, part in zip(faults, parts, strict=True)]
        trial = self._try(Lexicon(self._mapping, set_aside), case, told)
        return trial.survey if trial.survey.reading else None

    def _without_extras(self, failed: _Trial, case: str | None) -> Survey | None:
        """A fault beyond the plain reading costs its column or its sheet, with a warning."""
        plain, faults = PlainReading(failed.proposal, failed.lexicon), failed.survey.faults
        # A marked workbook was made for all its sheets, and options show what the user means.
        is_marked = self._book.mark in (SHOP_FORMAT, THIRD_SHOP_FORMAT)
        is_meant = is_marked or self._mapping.sheets or self._mapping.settings
        if is_meant or not plain.is_whole or not plain.extras:
            return None
        spots = {f: plain.spot_of(f) for f in faults if f not in self._book.warnings}
        faulty = {spot for spot in spots.values() if spot}
        choices: list[set[Spot]] = []
        if None not in spots.values():
            choices.append(faulty)
        if faulty != plain.extras.keys() and (choices or plain.could_spoil_others):
            choices.append(set(plain.extras))
        for set_aside in choices:
            told = [
                _excuse(f, plain.extras[s] if s else "what it concerns") for f, s in spots.items()
            ]
            told += (_left_out(spot, plain) for spot in sorted(set_aside - faulty))
            trial = self._try(Lexicon(self._mapping, frozenset(set_aside)), case, told)
            if trial.survey.reading:
                return trial.survey
        return None

    def _with_guess(self, failed: _Trial, case: str | None) -> Survey:
        """The refusal, with a draft of a mapping. A guess is offered only if it reads well."""
        survey, steps = failed.survey, next(iter(failed.proposal.source), None)
        if not steps or steps.kind != OPERATIONS.name:
            return survey
        if not (columns := best_guess(failed.proposal, failed.obstacles)):
            return survey
        is_named = not self._profiles[1:] or failed.lexicon.likely_role(steps.sheet) is OPERATIONS
        guess = InputMapping(columns, {} if is_named else {OPERATIONS.name: steps.sheet.name})
        trial = self._try(Lexicon(self._mapping | guess), case)
        tried = trial.survey
        is_doubted = any(bearing_of(warning) is Bearing.SHOP for warning in tried.warnings)
        for table in trial.proposal.source[:1]:
            _mark_as_guessed(table, columns)
        offered = guess if tried.reading and not is_doubted else None
        return replace(survey, guess=offered, mapping=tried.mapping, evidence=tried.evidence)


def _unasked_news(proposal: Proposal, lexicon: Lexicon) -> Iterator[tuple[Spot, str]]:
    """The sheets and columns of progress, overtime and holidays that the user has not named."""
    for table in proposal.tables:
        place, role = table.sheet.place, ROLES.get(table.kind)
        is_news = role in (PROGRESS, OVERTIME, DOWNTIME)
        if is_news and not lexicon.sure_role(table.sheet):
            yield (place, 0), "its sheet"
        elif not is_news and not any(map(table.is_chosen, OF_PROGRESS)):
            for column in map(table.column, filter(table.has, OF_PROGRESS)):
                yield (place, column.number), "the progress on its sheet"


def _mark_as_guessed(table: Proposed, headings: dict[str, str]) -> None:
    """The draft must not say that the user chose these columns."""
    for meaning, (claim, *_) in table.claims.items():
        if headings.get(meaning.label) == claim.column.name:
            table.claims[meaning] = [replace(claim, reason="a guess from its contents")]
            problem = f"{claim.column.quoted} is only a guess for {meaning.name}"
            table.warn(claim.column.heading, problem, "Check it")


def _refused(failed: _Trial, survey: Survey) -> Survey:
    tables, faults = failed.proposal.tables, survey.faults
    is_in_doubt = failed.obstacles or any(table.doubts for table in failed.proposal.source)
    is_beyond_cells = len(faults) >= _MANY_FAULTS or any(
        _OF_MAPPINGS.search(f.remedy) for f in faults
    )
    is_of_options = any(fault.place.startswith("--") for fault in faults)
    if survey.evidence and tables and not is_of_options and (is_in_doubt or is_beyond_cells):
        return replace(survey, evidence=replace(survey.evidence, needs_mapping=True))
    return survey


def _with_warnings(survey: Survey, more: Sequence[Fault]) -> Survey:
    warnings = ranked([*more, *survey.warnings])
    if (reading := survey.reading) is not None:
        # `replace` would check the whole shop again, which takes a second in a large one.
        shop = copy.copy(reading.shop)
        object.__setattr__(shop, "warnings", tuple(abridged(warnings)))
        reading = replace(reading, shop=shop, warnings=warnings)
    return replace(survey, reading=reading, warnings=warnings)


def _excuse(fault: Fault, part: str) -> Fault:
    return doubt(replace(fault, problem=f"{fault.problem}, so {part} was left out"), Bearing.WORK)


def _left_out(spot: Spot, plain: PlainReading) -> Fault:
    problem = f"{plain.extras[spot]} was left out, so that the rest could be read"
    return Fault(spot[0], problem, "Put the other faults right", spot[0])


def _ignored(findings: Findings, tables: Sequence[TableProposal]) -> Iterator[str]:
    """A heading that other sheets have too is listed with those on which it is used."""
    used = {name.partition(" → ")[0] for name in findings.columns_used}
    for name in dict.fromkeys(findings.columns_ignored):
        sheets = dict.fromkeys(
            table.sheet
            for table in tables
            for column in table.columns
            if column.meaning and column.heading.split() == name.split()
        )
        yield f"{name} (except on {', '.join(sheets) or 'one sheet'})" if name in used else name
