"""What the floor reports: on sheets of progress, and in columns beside the steps or the jobs."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

from scheduling.sheets.cells import Cell
from scheduling.sheets.dates import is_never, looks_like_date
from scheduling.sheets.names import outline
from scheduling.sheets.tables import Table
from scheduling.sheets.words import Words
from scheduling.shop.model import Job, StepProgress
from scheduling.shop.model.progress import AS_PLANNED, DONE, NOT_STARTED, STARTED, STATUSES
from scheduling.shop.model.times import Time
from scheduling.shop.reading.cell_values import is_blank
from scheduling.shop.reading.layouts.draft import Entry, Record, text_of, tidy_row
from scheduling.shop.reading.rules.context import Context, ShopFields
from scheduling.shop.reading.rules.naming import StepNames, refuse_step
from scheduling.shop.reading.statuses import is_flag_heading, status_named, tells_of_work
from scheduling.shop.reading.vocabulary import (
    ACTUAL_END,
    ACTUAL_START,
    JOB,
    MACHINE,
    OF_PROGRESS,
    PRODUCT,
    PROGRESS,
    QUANTITY_DONE,
    REMAINING,
    STATUS,
    STEP,
    STEP_NAME,
)
from scheduling.wording import counted

_WHOLE_JOB = -1  # in place of a step's number
_Reports = dict[tuple[str, int], StepProgress]


def read_progress(jobs: tuple[Job, ...], context: Context) -> ShopFields:
    """A sheet of progress wins over the columns beside the steps, and a later sheet over both."""
    if not any(table.has(m) for table in context.recognition.all_tables for m in OF_PROGRESS):
        for table in context.recognition.tables_of(PROGRESS):
            table.require([STATUS], context.findings)
        return {}
    reader = _Reader(jobs, context)
    reports = reader.beside_jobs() | reader.beside_steps()
    if working := [report for report in reports.values() if _tells_of_work(report)]:
        place, others = working[0].cells["job"], len(working) - 1
        more = f", as in {counted(others, 'other row')}," if others else ""
        context.findings.notes.append(f"{place}: what is done here{more} is not planned again.")
    for table in context.recognition.tables_of(PROGRESS):
        reports |= reader.of_sheet(table)
    reader.tell()
    return {"progress": tuple(each for job in jobs for each in _by_step(job, reports, context))}


class _Reader:
    def __init__(self, jobs: tuple[Job, ...], context: Context) -> None:
        self._jobs, self._context, self._findings = jobs, context, context.findings
        self._by_number: dict[str, list[Job]] = {}
        for job in jobs:
            number = context.orders[job.name].number
            for name in {job.name, number, outline(number) or number}:
                self._by_number.setdefault(name, []).append(job)
        tables = (table for table in context.recognition.all_tables if table.has(STATUS))
        self._flags = {
            t.sheet.place for t in tables if is_flag_heading(t.column(STATUS).heading.text)
        }
        self._untimed: list[Cell] = []
        self._finished: list[Cell] = []

    def beside_jobs(self) -> _Reports:
        """An order's status of "released" says nothing of its steps."""
        reports: _Reports = {}
        for job in self._jobs:
            facts = self._context.orders[job.name].facts
            record: Record = {m: next(iter(facts[m].values())) for m in OF_PROGRESS if m in facts}
            if (report := self._report(job, _WHOLE_JOB, record)) and _tells_of_work(report):
                reports[report.key] = report
        return reports

    def beside_steps(self) -> _Reports:
        """A column in which no step has come anywhere may well be one that nobody keeps."""
        reports: _Reports = {}
        for job in (
            self._jobs if any(map(self._context.recognition.source.has, OF_PROGRESS)) else ()
        ):
            order, own = self._context.orders[job.name], []
            if order.is_added:
                continue
            for number, (step, _) in zip(job.steps, self._context.steps_of(job), strict=True):
                found = (self._report(job, number, _without_machine(r)) for r in step.records)
                own.append(next(filter(None, found), None))
            if order.route != order.number and (report := next(filter(None, own), None)):
                problem = "progress stands beside a product's steps, which all its orders share"
                cell = self._context.routes[order.route][job.steps.index(report.step)].record
                remedy = "Put it on a sheet of its own, by order and step"
                self._findings.refuse(
                    next(cell[m].cell for m in OF_PROGRESS if m in cell), problem, remedy
                )
            elif _repeats_the_order(own):
                assert own[0] is not None
                reports[job.name, _WHOLE_JOB] = replace(own[0], step=_WHOLE_JOB)
            else:
                reports |= {report.key: report for report in own if report}
        return reports if any(map(_tells_of_work, reports.values())) else {}

    def of_sheet(self, table: Table) -> _Reports:
        reports: _Reports = {}
        table.account(self._findings)
        told = next(filter(table.has, OF_PROGRESS), STATUS)
        if table.rows and not table.require([JOB, told], self._findings):
            return reports
        for record in (tidy_row(table, row) for row in table.rows):
            for report in self._reports_of_row(record):
                known = reports.setdefault(report.key, report)
                reports[report.key] = self._merged(known, report, table, record[JOB].cell)
        return reports

    def tell(self) -> None:
        findings = self._findings
        findings.note_cells(self._finished, "this finished work is no longer in the input")
        findings.note_cells(self._untimed, "a day without a time says only that it happened")

    def _reports_of_row(self, record: Record) -> Iterator[StepProgress]:
        cell = record[JOB].cell
        jobs = self._by_number.get(cell.text) or self._by_number.get(outline(cell.text), [])
        if jobs[1:] and (product := text_of(record, PRODUCT)):
            jobs = [job for job in jobs if outline(job.product) == outline(product)]
        named = next((record[m].cell for m in (STEP, STEP_NAME) if text_of(record, m)), None)
        report = self._report(jobs[0] if jobs else None, _WHOLE_JOB, record)
        if report is None:
            return
        is_finished = report.status == DONE or report.actual_end is not None
        if not jobs and is_finished:
            self._finished.append(cell)
        elif not jobs:
            problem = f"there is no job {cell.quoted}, so its progress was left out"
            self._findings.warn(cell, problem, "Name it as the orders do, or remove the row")
        elif jobs[1:]:
            problem = f"{cell.quoted} has several lines: {', '.join(job.name for job in jobs[:3])}"
            self._findings.refuse(cell, problem, 'Name one of these, or add a column "product"')
        elif named is None:
            yield report
        elif (number := StepNames(jobs[0]).number_of(named)) is not None:
            yield replace(report, step=number)
        elif is_finished:
            self._finished.append(named)
        else:
            refuse_step(named, jobs[0], self._context)

    def _report(self, job: Job | None, step: int, record: Record) -> StepProgress | None:
        """None if the row says nothing."""
        filled = {m: record[m] for m in OF_PROGRESS if m in record and _says_something(record[m])}
        if not filled:
            return None
        context, status = self._context, self._status(filled.get(STATUS))
        if not status and filled.keys() == {STATUS}:
            return None
        start, end = (self._actual(filled.get(m), m) for m in (ACTUAL_START, ACTUAL_END))
        if not status and ACTUAL_END in filled and end is None:
            status = DONE
        elif not status and ACTUAL_START in filled and start is None and end is None:
            status = STARTED
        done = context.quantities.read(filled.get(QUANTITY_DONE), QUANTITY_DONE.name)
        left = context.length(filled[REMAINING], "remaining work") if REMAINING in filled else None
        if done and job is not None and not job.quantity and status != DONE:
            problem = f"{job.name} has no quantity that this could be a share of"
            remedy = "Give the job's quantity, or the work that is remaining"
            self._findings.refuse(filled[QUANTITY_DONE].cell, problem, remedy)
        if left is not None and left < 0:
            left = 0  # Systems that subtract the booked hours show an overrun like this.
        if start is not None and end is not None and end < start:
            problem = "the actual end lies before the actual start"
            self._findings.refuse(filled[ACTUAL_END].cell, problem, "Correct either")
        return StepProgress(
            job.name if job else "",
            step,
            status,
            quantity_done=done,
            actual_start=start,
            actual_end=end,
            remaining=left,
            machine=self._machine(record) if job else None,
            cells={"job": next(iter(filled.values())).cell.reference},
        )

    def _status(self, entry: Entry | None) -> str:
        status = status_named(entry.cell.text, entry.cell.sheet in self._flags) if entry else ""
        if entry is not None and status is None:
            remedy = (
                f"Give one of {', '.join(STATUSES[:4])}, or say in a mapping which it is, "
                f'as in values = {{ "{entry.cell.text[:40]}" = "done" }}'
            )
            self._findings.refuse(
                entry.cell, f"the status {entry.cell.quoted} is not known", remedy
            )
        return status or ""

    def _actual(self, entry: Entry | None, meaning: Words) -> Time | None:
        if entry is None:
            return None
        value = entry.cell.value
        is_day = (
            value.time() == dt.time()
            if isinstance(value, dt.datetime)
            else ":" not in entry.cell.text
        )
        if is_day and looks_like_date(entry.cell):
            self._untimed.append(entry.cell)
            return None
        return self._context.moment(entry, meaning.name, is_end=False)

    def _machine(self, record: Record) -> str | None:
        """A work centre of several machines does not say which."""
        if MACHINE not in record or is_blank(cell := record[MACHINE].cell):
            return None
        machines = self._context.machines(cell)
        return machines[0] if len(machines) == 1 else None

    def _merged(
        self, known: StepProgress, again: StepProgress, table: Table, cell: Cell
    ) -> StepProgress:
        """With `repeats`, a step's rows are bookings that add up, or the same count over time."""
        repeats = table.mapping.repeats
        if again is known or (again == known and "add" not in repeats):
            return known
        if "add" not in repeats and "once" not in repeats:
            problem = f"this step already has other progress in {known.cells['job']}"
            remedy = (
                'Keep one row, or say in a mapping repeats = "add", or "once" for running totals'
            )
            self._findings.refuse(cell, problem, remedy)
        pair = known, again
        counts = [each.quantity_done for each in pair if each.quantity_done is not None]
        starts = [each.actual_start for each in pair if each.actual_start is not None]
        ends = [each.actual_end for each in pair if each.actual_end is not None]
        status = DONE if DONE in (known.status, again.status) else again.status or known.status
        return replace(
            again,
            status=status,
            quantity_done=(sum(counts) if "add" in repeats else max(counts)) if counts else None,
            actual_start=min(starts, default=None),
            actual_end=max(ends, default=None),
            machine=again.machine or known.machine,
        )


def _says_something(entry: Entry) -> bool:
    return not (is_blank(entry.cell) or is_never(entry.cell))


def _without_machine(record: Record) -> Record:
    """Beside a step, the machine is the one that it is planned for."""
    return {meaning: record[meaning] for meaning in OF_PROGRESS if meaning in record}


def _tells_of_work(report: StepProgress) -> bool:
    times = report.actual_start, report.actual_end, report.remaining
    return tells_of_work(report.status) or bool(report.quantity_done) or times != (None,) * 3


def _repeats_the_order(reports: list[StepProgress | None]) -> bool:
    """Whether each step's row says the same, which then speaks of the whole job."""
    first, *others = reports
    if first is None or not others or first.remaining is not None:
        return False
    return all(other and replace(other, step=first.step) == first for other in others) and (
        first.status != NOT_STARTED and _tells_of_work(first)
    )


def _by_step(job: Job, reports: _Reports, context: Context) -> Iterator[StepProgress]:
    """The pieces that a whole job has finished are through each of its steps."""
    whole = reports.get((job.name, _WHOLE_JOB))
    steps = [step for step, _ in context.steps_of(job)]
    by_piece = [any(choice.per_piece for choice in step.choices) for step in steps]
    for number, is_by_piece in zip(job.steps, by_piece, strict=True):
        own = reports.get((job.name, number))
        # Beside times for each piece, a fixed time is the same for any number of them.
        shared = whole and _share_of(whole, job, number, is_by_piece or not any(by_piece))
        if own and shared and shared.status == DONE:
            own = replace(own, status=DONE, quantity_done=None, remaining=None)
        elif own and shared and own.status != DONE and not own.quantity_done:
            is_open = not _tells_of_work(own) and shared.quantity_done
            own = replace(own, quantity_done=shared.quantity_done)
            own = replace(own, status=NOT_STARTED) if is_open else own
        yield from filter(None, [own or shared])


def _share_of(whole: StepProgress, job: Job, number: int, scales: bool) -> StepProgress | None:
    """What a report on the whole job says of one step."""
    if len(job.steps) == 1 and (whole.status != NOT_STARTED or not whole.quantity_done):
        return replace(whole, step=number)
    done, step = whole.quantity_done, StepProgress(job.name, number, cells=whole.cells)
    is_through = done is not None and bool(job.quantity) and done >= (job.quantity or 0)
    if whole.status == DONE or is_through or (whole.actual_end is not None and not done):
        end = whole.actual_end if number == job.steps[-1] else None
        return replace(step, status=DONE, actual_end=end)
    if done:
        return replace(step, status=AS_PLANNED, quantity_done=done) if scales else None
    return replace(step, status=NOT_STARTED) if whole.status == NOT_STARTED else None
