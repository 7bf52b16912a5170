"""The one step that says what each sheet of a book is."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from scheduling.shop.reading.recognising.columns import assign
from scheduling.shop.reading.recognising.equipment import (
    claim_family,
    claim_needs,
    machine_table,
    split_resources,
    unnamed_table,
)
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.orders import COMPONENT, order_tables
from scheduling.shop.reading.recognising.profiles import Profile
from scheduling.shop.reading.recognising.progress import claim_progress, progress_table
from scheduling.shop.reading.recognising.proposed import Proposed, names_in
from scheduling.shop.reading.recognising.repeats import propose_repeats
from scheduling.shop.reading.recognising.rule_sheets import rule_table
from scheduling.shop.reading.recognising.sources import Source, find_sources
from scheduling.shop.reading.recognising.times import settle_times
from scheduling.shop.reading.shop_tables import Layout
from scheduling.shop.reading.vocabulary import (
    CAPACITY,
    JOB,
    JOBS,
    MACHINE,
    MACHINES,
    PRODUCT,
    RESOURCE,
    RESOURCES,
)


@dataclass
class Proposal:
    """One shop's `tables`, whose `source` holds the steps."""

    source: Source
    tables: list[Proposed]
    unused: list[Profile] = field(default_factory=list)


class Recogniser:
    """`sources` has the steps of each shop in the book."""

    def __init__(self, profiles: Sequence[Profile], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._profiles = [p for p in profiles if (p.sheet.place, 0) not in lexicon.set_aside]
        self._rules = {profile: rule_table(profile, lexicon) for profile in self._profiles}
        is_alone = len(profiles) == 1
        others = [p for p in self._profiles if is_alone or not self._holds_rules(p)]
        self.sources = find_sources(others, lexicon, is_alone=is_alone)

    def propose(self, source: Source) -> Proposal:
        """What the sheets beside these steps are. Those of the other sources are other shops."""
        lexicon, steps = self._lexicon, source[0]
        proposal = Proposal(source, list(source))
        claimed = {table.sheet.place for each in self.sources for table in each}
        rest = []
        for profile in (p for p in self._profiles if p.sheet.place not in claimed):
            proposal.tables += (found := self._beside(profile, source))
            rest += [] if found else [profile]
        orders = order_tables(source, rest, lexicon)
        proposal.tables += orders
        for profile in (p for p in rest if all(p is not table.profile for table in orders)):
            if table := self._last_resort(profile, proposal.tables):
                proposal.tables.append(table)
            else:
                proposal.unused.append(profile)
        of_jobs = [*([steps] if steps.reason == Layout.LIST.value else []), *orders]
        claim_family(of_jobs, proposal.tables)
        resources = names_in([t for t in proposal.tables if t.kind == RESOURCES.name], RESOURCE)
        for table in of_jobs if resources else ():
            claim_needs(table, resources, lexicon)
        names_parts = steps.has(JOB, PRODUCT) and steps.column(PRODUCT).text in COMPONENT
        if names_parts and not steps.column(PRODUCT).is_fixed_by(steps.column(JOB)):
            del steps.claims[PRODUCT]
        if not steps.is_unfit:
            settle_times(source, proposal.tables)
        if steps in of_jobs and steps.key and steps.has(MACHINE) and not steps.is_unfit:
            propose_repeats(steps)
        for table in of_jobs:
            if table.kind == JOBS.name or (table is steps and steps.key is JOB):
                claim_progress(table, lexicon)
        return proposal

    def _holds_rules(self, profile: Profile) -> bool:
        if table := self._rules[profile]:
            return table.kind != RESOURCES.name or table.has(CAPACITY)
        return False

    def _beside(self, profile: Profile, source: Source) -> list[Proposed]:
        table, lexicon = self._rules[profile], self._lexicon
        if table and table.kind == RESOURCES.name:
            return split_resources(table, source, lexicon)
        role = lexicon.likely_role(profile.sheet)
        may_be_machines = role is RESOURCES and not lexicon.told_role(profile.sheet)
        if not table and (role is MACHINES or may_be_machines):
            table = machine_table(profile, source, lexicon)
        if not table and not lexicon.sure_role(profile.sheet):
            table = progress_table(profile, lexicon, is_named=False)
        return [table] if table else []

    def _last_resort(self, profile: Profile, tables: list[Proposed]) -> Proposed | None:
        """A sheet that is named as jobs or as a rule is read as that, so that its faults show."""
        role = self._lexicon.sure_role(profile.sheet)
        if role and (role is JOBS or role.needed):
            table = assign(profile, role, self._lexicon)
            return table if table.claims else None
        is_told = self._lexicon.told_role(profile.sheet)
        return None if is_told else unnamed_table(profile, tables, self._lexicon)
