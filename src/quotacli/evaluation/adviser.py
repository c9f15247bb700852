"""The scenario's own advice as a rule of a trial: region by region, through `advise`'s code."""

from dataclasses import replace

import numpy as np

from quotacli.advice.constraints import Constraints
from quotacli.advice.hunters import Districts, expected_shares
from quotacli.advice.rule import decide
from quotacli.common.arrays import Floats
from quotacli.evaluation.observer import Observer, Records
from quotacli.evaluation.trial import Decide
from quotacli.evaluation.world import World


def adviser(world: World, constraints: Constraints, supposed: Districts) -> Decide:
    """For one trial in a world of all regions. `supposed` is the filling that it expects."""
    observer, now = Observer(world), constraints
    last = np.zeros((world.paths, len(world.columns)))
    # Filling and quota depend on each other. From last year's quota, two rounds settle them.
    varies = any(hunters.filling.slope for _, hunters in supposed)

    def advise(records: Records) -> Floats:
        nonlocal now, last
        outlook, recent = observer.outlook(records), observer.recent_counts(records)
        for _ in range(1 + (varies and now.rule == "largest")):
            if now.rule == "largest":
                outlook = outlook.filled(expected_shares(supposed, last))
            last = decide(outlook, now, recent, supposed).solution.quotas.astype(float)
        if now.max_change:
            now = replace(now, last_quota=last)
        return last

    return advise
