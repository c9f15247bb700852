"""On the real lynx data: the cost of trials and plans, and the risk that the forecast rule runs."""

import time
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import LYNX, REAL_DATA, quotacli
from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.advice.hunters import Hunters, constant_filling
from quotacli.api.studies import Fitter, quota_jobs_of
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.machine import bundled
from quotacli.evaluation.long_run import PastRule, long_run
from quotacli.evaluation.management import Management
from quotacli.evaluation.settings import Conditions, parse_rule
from quotacli.evaluation.units import managed_units
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.population.surveys.low_counts import low_count_chances


def print_costs(folder: Path) -> None:
    runs: dict[str, list[str | Path]] = {
        "fit": ["fit"],
        "evaluate": ["evaluate"],
        "evaluate --rule advice": ["evaluate", "--rule", "advice"],
        "evaluate --stress": ["evaluate", "--stress"],
        "evaluate --plot": ["evaluate", "--plot", folder / "tradeoff.png"],
        "evaluate --tune": ["evaluate", "--tune"],
        "forecast --reach-by": ["forecast", "--reach-by", "2025"],
        "one design": ["evaluate", "--count-every", "2", "--count-cv", "0.15"],
        "six designs": ["evaluate", "--count-every", "1,2,4", "--count-cv", "0.05,0.15"],
    }
    cpu = {}
    for name, arguments in runs.items():
        run = quotacli(*arguments, *LYNX, "--out", folder, "--quiet")
        cpu[name] = run.cpu_seconds
        print(f"{name:24}{run.seconds:7.1f} s{cpu[name]:7.1f} s of CPU{run.megabytes:7.0f} MB")
    print(f"six designs over one    {cpu['six designs'] / cpu['one design']:7.1f}, of at most 4")


def print_cost_of_long_run(study: api.Study, folder: Path) -> None:
    fitter = Fitter.of(study, folder, DEFAULT_SEED, None, False, api.Feedback())
    assessment, constraints = fitter.assessment(study), constraints_of(study.scenario, 0)
    quota_fits = [fitter.current(job) for job in quota_jobs_of(study)]
    # `advise` has worked these out for its own guards by then.
    low_count_chances(assessment, constraints.guarded, DEFAULT_SEED)
    start = time.process_time()
    past = PastRule.of(study, quota_fits)
    long_run(assessment, constraints, districts_of(study, 1.0), past, DEFAULT_SEED)
    print(f"{'long_run of advise':24}{time.process_time() - start:7.1f} s of CPU")


def print_realised_risks(study: api.Study, folder: Path) -> None:
    fit, units = api.fit(study, folder), managed_units(study)
    worlds = build_worlds(Assessment.of(study.population, fit), units, 2000, 25, DEFAULT_SEED)
    for world, risk in product(worlds, (0.05, 0.1, 0.3, 0.5)):
        management = Management(world, Hunters(constant_filling(0.76)))
        history = management.trial(parse_rule(f"forecast:risk={risk}"), Conditions()).total()
        below = history.count[history.quota > 0] < world.objective.low
        print(f"{world.unit.name:24}stated {risk:.2f}, run {below.mean():.3f}")


def main() -> None:
    study = api.load(bundled("configs") / f"{LYNX[0]}.yaml", REAL_DATA / "andren2020")
    with TemporaryDirectory() as folder:
        print_costs(Path(folder))
        print_cost_of_long_run(study, Path(folder))
        print_realised_risks(study, Path(folder))


if __name__ == "__main__":
    main()
