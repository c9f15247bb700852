"""The parameters that each of `data.surveys` adds to a model, and their priors."""

from quotacli.scenario.data_files import BAG
from quotacli.scenario.document import Location
from quotacli.scenario.parameters import Complain, Parameter
from quotacli.scenario.priors import UNBOUNDED, Prior
from quotacli.scenario.schema import ScenarioFile

# The default errors. A stated standard error leaves little to add.
USUAL_ERROR, BEYOND_STANDARD_ERROR = Prior("moments", (0.15, 0.1)), Prior("moments", (0.05, 0.03))


def error_name(survey: str) -> str:
    return f"observation_sd[{survey}]"


def share_name(survey: str) -> str:
    return f"share_seen[{survey}]"


def survey_priors(file: ScenarioFile, observes_bag: bool = False) -> dict[str, Prior]:
    """As stated, or else the defaults. An abundance without a `share_seen` sees every animal."""
    priors = {error_name(BAG): USUAL_ERROR} if observes_bag else {}
    for name, survey in file.data.surveys.items():
        has_errors = survey.columns.count_se or survey.columns.count_lower
        usual = BEYOND_STANDARD_ERROR if has_errors else USUAL_ERROR
        priors[error_name(name)] = survey.priors.observation_sd or usual
        if survey.priors.share_seen:
            priors[share_name(name)] = survey.priors.share_seen
    return priors


def survey_parameters(priors: dict[str, Prior]) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(name, False, UNBOUNDED, 1, varied="wider")
        if name.startswith("share_seen")
        else Parameter(name, False, UNBOUNDED, 0.1, least=1e-6, varied=None)
        for name in priors
    )


def place_of_prior(name: str) -> Location:
    """Where a prior that all areas share is written."""
    key, _, survey = name.removesuffix("]").partition("[")
    if survey and key in ("observation_sd", "share_seen"):
        return "data", "surveys", survey, "priors", key
    return ("priors", key, survey) if survey else ("priors", name)


def require_shares_seen(file: ScenarioFile, complain: Complain) -> None:
    """For a model of females, where a share of 1 would take all animals for females."""
    for name, survey in file.data.surveys.items():
        if survey.kind == "abundance" and not survey.priors.share_seen:
            complain(
                place_of_prior(share_name(name)),
                "is missing. The model follows females alone, so state what the estimate counts "
                "for each of them, like {mean: 2, sd: 0.1} if it is of both sexes.",
            )
