"""The gain and cost of the steady rule's guards on the real lynx data, in every stress case.

`python -m benchmarks.guards [SEED [PATHS]]`. The thresholds were chosen on seed 1.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measuring import REAL_DATA
from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.api.studies import Fitter
from quotacli.common.machine import bundled
from quotacli.evaluation.metrics import performance
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.trial import run_trial
from quotacli.evaluation.trials import Whole
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds

SCENARIOS = {"lynx-scandinavia-2017": "andren2020", "lynx-norway": "norway2021"}
COUNTRIES = ("Northern Sweden", "Norway")
FIGURES = {"mean_harvest": ".1f", "p_below": ".1%", "p_minimum": ".3f", "final_median": ".0f"}


def print_record(name: str, folder: Path, seed: int, paths: int) -> None:
    study = api.load(bundled("configs") / f"{name}.yaml", REAL_DATA / SCENARIOS[name])
    scenario, districts = study.scenario, districts_of(study, 1.0)
    assessment = Fitter.of(study, folder, seed, "embedded", False, api.Feedback()).assessment(study)
    (world,) = build_worlds(assessment, [whole_of(scenario)], paths, 25, seed)
    whole, base = Whole(world, constraints_of(scenario, 0), districts, districts), Conditions()
    print(f"{name}: without and with the guards. {', '.join(FIGURES)}")
    for case, conditions in ({"base": base} | base.stressed()).items():
        adviser = whole.adviser("steady")
        histories = [
            whole.advised("unguarded", conditions),
            run_trial(world, adviser, districts, conditions),
        ]
        for unit in (unit for unit in scenario.units if unit.name in COUNTRIES):
            goal, columns = unit.objective, scenario.columns(unit)
            assert goal
            rows = [
                performance(each.total(columns), goal, goal.low / 2, 0.95) for each in histories
            ]
            cells = [", ".join(format(row[key], FIGURES[key]) for row in rows) for key in FIGURES]
            print(f"| {unit.name} | {case} | {' | '.join(cells)} |")
        cut = np.array(adviser.cut_for_falls)
        years = cut.any(axis=2).mean()
        print(f"  A fall cut {cut.mean():.2%} of quotas, and some quota in {years:.2%} of years.")


def main(seed: int = 11, paths: int = 4000) -> None:
    with TemporaryDirectory() as folder:
        for name in SCENARIOS:
            print_record(name, Path(folder), seed, paths)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
