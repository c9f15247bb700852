"""`quotacli simulate`."""

from quotacli.api.arguments import Amounts, AnyPath, find_scenario, optional_path, results_folder
from quotacli.api.results import Result
from quotacli.api.studies import Fitter, open_study
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.population import simulate as simulation
from quotacli.population.study import load_changed_scenario
from quotacli.report.simulate.tables import simulation_files, simulation_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence
from quotacli.store.new_files import write_new_files


def simulate(
    scenario: AnyPath | None = None,
    *,
    to: AnyPath | None = None,
    force: bool = False,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Make data from known parameters, and write them with a scenario to the result's `folder`."""
    path = find_scenario(scenario)
    loaded = load_changed_scenario(path, settings, data)
    results, draft = results_folder(path, out), False
    if loaded.file.simulation:
        design = simulation.design_from_scenario(loaded)
    else:
        study = open_study(
            path,
            data_dir,
            assume_harvest,
            feedback,
            with_quotas=False,
            settings=settings,
            data=data,
        )
        fit = Fitter.of(study, out, seed, engine, False, feedback).current(study.population.job())
        require_convergence(fit)
        design, draft = simulation.design_from_fit(study.population, fit), fit.is_draft
    simulated = simulation.simulate(loaded, design, seed)
    folder = optional_path(to) or results / "simulated" / f"seed-{seed}"
    write_new_files(folder, simulation_files(loaded, simulated, draft), force)
    return Result(simulation_result(loaded, simulated, seed, draft), folder)
