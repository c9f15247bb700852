"""What must hold before any advice is given."""

from quotacli.common.errors import InputError
from quotacli.population.study import Study


def check_data(study: Study, for_year: int | None) -> None:
    """With `for_year`, a scheduled run cannot reissue last year's advice as new."""
    name, decision = study.sources["counts"].path.name, study.decision
    if study.doubts:
        raise InputError([*study.doubts, "No advice was written."])
    if study.ended_regions:
        raise InputError(f"{name}: no advice can be given. {study.why_no_forecast()}")
    if for_year is None:
        return
    ahead = decision.hunt_year - decision.last_year
    if decision.hunt_year > for_year:
        raise InputError(
            f"{name}: the data already hold the harvest of {for_year}. Advise for "
            f"{decision.hunt_year}, or end `years` in the scenario at {for_year - ahead}."
        )
    series = study.population.series
    counted = int(series.years[series.is_sized.any(axis=1)][-1])
    if counted < for_year - ahead:
        raise InputError(
            f"{name}: advice for {for_year} needs the counts of {for_year - ahead}, but they end "
            f"in {counted}. Add the rows. No advice was written."
        )
