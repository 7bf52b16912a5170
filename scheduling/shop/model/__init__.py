"""A shop and a plan for it: immutable, named as the user names them, with exact times.

Times count in the shop's unit from time zero. The `cells` of an object say where its fields were
read, as in {"deadline": "Jobs!D4"}, so that a clash of rules can point at them.
"""

from scheduling.shop.model.batches import BatchMachine
from scheduling.shop.model.calendars import Downtime, Overtime, Shift
from scheduling.shop.model.changeovers import Setup
from scheduling.shop.model.jobs import Alternative, Job, Operation
from scheduling.shop.model.links import Link
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.progress import StepProgress
from scheduling.shop.model.resources import Resource
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.transport import Transport

__all__ = [
    "Alternative",
    "BatchMachine",
    "Downtime",
    "Job",
    "Link",
    "Operation",
    "Overtime",
    "Plan",
    "PlannedOperation",
    "Resource",
    "Setup",
    "Shift",
    "Shop",
    "StepProgress",
    "Transport",
]
