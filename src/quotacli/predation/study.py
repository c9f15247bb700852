"""A predation scenario with its panel, and what each model makes of that panel."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from quotacli import __version__
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.hashing import sha256
from quotacli.common.text import listed
from quotacli.predation.designs import (
    ABUNDANCE,
    DENSITY,
    GROWTH,
    RegressionDesign,
    growth_design,
    harvest_design,
)
from quotacli.predation.jobs import job_of
from quotacli.records.kinds.herds import Herds, read_herds
from quotacli.scenario.predation import PredationScenario, load_predation_scenario
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fitting import FitJob

_WITHOUT = {
    "pasture_area": "there is no density form, and herd size stands in for herd density",
    "latitude": "a difference between north and south may pass for an effect of predators",
    "weather": "growth is not adjusted for the weather",
}


@dataclass(frozen=True)
class PredationStudy:
    scenario: PredationScenario
    herds: Herds
    # Those that can be fitted. The first is the harvest model in its abundance form.
    designs: list[RegressionDesign]
    # Why any other cannot.
    omissions: list[str]

    @property
    def simulated(self) -> bool:
        return self.scenario.file.simulated or self.herds.simulated

    def job(self, design: RegressionDesign, cv: float = 0.0) -> FitJob:
        return job_of(design, cv, self.simulated)

    def error_tests(self) -> list[tuple[RegressionDesign, float]]:
        cvs = sorted(set(self.scenario.file.error_test.cv))
        return [(design, cv) for design in self.designs if design.form == ABUNDANCE for cv in cvs]

    def units(self) -> pd.DataFrame:
        """Each unit's missing values, and the models that it enters."""
        panel = self.herds.frame
        growth = next((each.units for each in self.designs if each.model == GROWTH), [])
        rows = []
        for unit, years in panel.set_index("year").groupby("unit"):
            gaps = years.isna()
            missing = [
                f"{name} {listed(gaps.index[gap], len(gap))}"
                for name, gap in gaps.items()
                if gap.any()
            ]
            rows.append(
                {
                    "unit": unit,
                    "missing": "; ".join(missing) or None,
                    "years_with_gaps": int(gaps.any(axis=1).sum()),
                    "in_harvest_model": unit in self.designs[0].units,
                    "in_growth_model": unit in growth,
                }
            )
        return pd.DataFrame(rows)

    def assumptions(self) -> list[str]:
        """What was made of missing columns and values."""
        panel, units = self.herds.frame, self.units()
        said = [
            f"There is no {name} column, so {so}."
            for name, so in _WITHOUT.items()
            if name not in panel
        ]
        if gappy := int((units["years_with_gaps"] > 0).sum()):
            said.append(
                f"Values are missing in {gappy} of {len(units)} units (see `--table units`). "
                "The harvest model takes each mean over the years that have a value."
            )
        if left := [*units.loc[~units["in_harvest_model"], "unit"]]:
            said.append(
                "Left out of the harvest model, for having no harvest, or no value at all of herd "
                f"size or a predator: {listed(left)}."
            )
        left = [*units.loc[~units["in_growth_model"], "unit"]]
        if 0 < len(left) < len(units):
            said.append(
                f"The growth model takes the {len(units) - len(left)} units with complete series, "
                f"and leaves out {listed(left)}."
            )
        return [*said, *self.omissions]

    def provenance(self) -> dict[str, Any]:
        document, source = self.scenario.document, self.herds.source
        return {
            "quotacli": __version__,
            "scenario": {"file": document.path.name, "sha256": sha256(document.content)},
            "data": {"herds": {"file": source.path.name, "sha256": sha256(source.content)}},
        }


def load_predation_study(
    path: Path,
    data_dir: Path | None = None,
    feedback: Feedback = SILENT,
    *,
    settings: Settings | None = None,
    data: Frames | None = None,
) -> PredationStudy:
    scenario = load_predation_scenario(path, settings, data)
    herds = read_herds(scenario, data_dir, feedback)
    panel, predators = herds.frame, scenario.file.predators
    forms = [ABUNDANCE, DENSITY] if "pasture_area" in panel else [ABUNDANCE]
    wanted = [harvest_design(panel, list(predators), form) for form in forms]
    if flaw := wanted[0].flaw():
        raise InputError(
            f"{herds.source.path.name}: the harvest model cannot be fitted: {flaw}. It takes units "
            "with a harvest, a herd size and every predator. Add such units, or use fewer terms."
        )
    omissions = []
    if in_growth := [name for name, each in predators.items() if each.in_growth_model]:
        wanted += [growth_design(panel, in_growth, form) for form in forms]
    else:
        omissions.append("The growth model is not fitted: no predator is `in_growth_model`.")
    designs = []
    for design in wanted:
        if (flaw := design.flaw()) is None:
            designs.append(design)
            continue
        remedy = " It takes only units without gaps: fill them, or narrow `years` in the scenario."
        omissions.append(
            f"The {design.model} model is not fitted in its {design.form} form: {flaw}."
            + (remedy if len(design.units) < len(wanted[0].units) else "")
        )
    return PredationStudy(scenario, herds, designs, omissions)
