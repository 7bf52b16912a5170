"""What a shop asks for, by name, so that a method can refuse what it can't honour."""

from scheduling.shop.model import Shop


def features_beyond_lags(shop: Shop) -> list[str]:
    """All but fixed machines, lags of 0 or more within jobs, and the least makespan first."""
    operations = [op for job in shop.jobs for op in job.operations]
    has_begun = shop.now > 0 or shop.past or any(op.begun is not None for op in operations)
    has_releases = any(job.release > 0 for job in shop.jobs) or any(
        o.not_before for o in operations
    )
    features = {
        "alternative machines": any(op.alternatives for op in operations),
        "negative min lags": any(op.min_lag < 0 for op in operations),
        "changeovers": any(setup.duration or setup.forbidden for setup in shop.setups),
        "release dates": has_releases,
        "deadlines": any(job.deadline is not None for job in shop.jobs),
        "downtime": shop.downtime,
        "shifts": shop.shifts,
        "work that has begun": has_begun,
        "pinned steps": shop.pins,
        "links": shop.links,
        "routes that fork or join": not all(job.is_chain for job in shop.jobs),
        "resources": shop.resources,
        "batch machines": shop.batch_machines,
        "steps that hold their machine": any(op.holds_machine for op in operations),
        "transport": shop.transports,
        f"the objective {shop.objectives[0]}": shop.objectives[0] != "makespan",
    }
    return [name for name, present in features.items() if present]
