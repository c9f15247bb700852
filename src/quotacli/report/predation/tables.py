"""What `predation` prints and draws: the counterparts of the results of Hobbs et al. (2012)."""

from collections.abc import Callable
from typing import Any

from quotacli.predation.checks import check_table, misfit_cautions
from quotacli.predation.coefficients import coefficient_table, error_test_table, prior_cautions
from quotacli.predation.jobs import Fitted
from quotacli.predation.losses import compensation_table, loss_table, share_lost_table
from quotacli.predation.study import PredationStudy
from quotacli.report.output.fits import convergence_table, fit_provenance, short_verdicts, verdicts
from quotacli.report.output.result import Brief, Output, Table
from quotacli.report.predation import views

ASSOCIATION = (
    "Losses rest on a long-run association between herding units, not on kills. Whatever else "
    "differs between units with many and few predators is counted as predation."
)


def _units(study: PredationStudy, shown: bool) -> Table:
    frame = study.units()
    return Table("Units", frame, views.unit_views(frame), shown)


def panel_result(study: PredationStudy) -> Output:
    """The data as they were understood, for --check."""
    panel = study.herds.frame
    size = f"{panel['unit'].nunique()} units, {panel['year'].min()} to {panel['year'].max()}"
    return Output(
        "predation",
        study.scenario.title,
        {"data": Table("Data", panel, shown=False), "units": _units(study, shown=True)},
        marks={"simulated": study.simulated},
        notes=[
            f"The scenario and data are valid: {size}. `--table data` shows them as understood."
        ],
        cautions=study.assumptions(),
        warnings=list(study.herds.warnings),
        provenance=study.provenance(),
    )


def _tables(
    study: PredationStudy, fits: list[Fitted], interval: float, seed: int
) -> dict[str, Table]:
    file, harvest = study.scenario.file, fits[0]
    coefficients, checks = coefficient_table(fits, interval), check_table(fits, seed)
    losses = loss_table(harvest, file, interval, seed)
    by_unit, shares = (
        compensation_table(harvest, file, interval),
        share_lost_table(harvest, interval),
    )
    unit_views = views.compensation_views(by_unit, file.compensation, interval)
    tables = {
        "coefficients": Table(
            "Coefficients", coefficients, views.coefficient_views(coefficients, interval)
        ),
        "losses": Table("Losses", losses, views.loss_views(losses, file.compensation, interval)),
        "compensation": Table("Compensation", by_unit, unit_views, shown=False),
        "share_lost": Table(
            "Share lost", shares, views.share_lost_views(shares, interval), shown=False
        ),
        "checks": Table("Checks", checks, views.check_views(checks)),
    }
    if any(each.cv for each in fits):
        errors = error_test_table(fits, interval)
        tables["error_test"] = Table("Error test", errors, views.error_test_views(errors))
    return tables | {
        "units": _units(study, shown=False),
        "convergence": convergence_table([each.fit for each in fits]),
    }


def _figures(
    study: PredationStudy, tables: dict[str, Table], mean_herd: float, interval: float
) -> dict[str, Callable[[], Any]]:
    def later(drawing: str, table: str, *arguments: object) -> Callable[[], Any]:
        def draw() -> Any:

            from quotacli.report.predation import figures as drawings  # Matplotlib is slow to load

            return getattr(drawings, drawing)(tables[table].frame, *arguments)

        return draw

    figures = {
        "effects": later("effects", "coefficients", interval),
        "share-lost": later("share_lost", "share_lost", mean_herd, interval),
    }
    stated = study.scenario.file.compensation
    if stated and tables["losses"].frame["payment"].notna().any():
        figures["compensation"] = later("compensation", "compensation", stated, interval)
    if "error_test" in tables:
        figures["error-test"] = later("error_test", "error_test")
    return figures


def predation_result(
    study: PredationStudy, fits: list[Fitted], interval: float, seed: int
) -> Output:
    """The first of `fits` is the harvest model in its abundance form."""
    tables, stored = _tables(study, fits, interval, seed), [each.fit for each in fits]
    notes = [
        "`--table compensation` has each unit's loss, and `--table share_lost` the share of the "
        "harvest lost by herd size."
    ]
    if stated := study.scenario.file.compensation:
        notes.append(
            f"An animal is valued at {stated.price:.10g} {stated.currency}. P(above) is the "
            "probability that the value lost is above the payment. Costs other than lost harvest "
            "are not counted."
        )
    notes += short_verdicts(stored)
    return Output(
        "predation",
        study.scenario.title,
        tables,
        marks={"simulated": study.simulated, "draft": any(fit.is_draft for fit in stored)},
        notes=notes,
        cautions=[
            ASSOCIATION,
            *study.assumptions(),
            *misfit_cautions(tables["checks"].frame),
            *prior_cautions(fits),
            *verdicts([fit for fit in stored if fit.has_failed]),
        ],
        warnings=list(study.herds.warnings),
        provenance=study.provenance() | fit_provenance(stored),
        figures=_figures(study, tables, fits[0].design.terms["herd_size"].mean(), interval),
        brief=Brief(
            [tables["coefficients"].for_people()[0], *tables["losses"].for_people()], notes
        ),
    )
