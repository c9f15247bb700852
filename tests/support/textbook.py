"""The models as their equations state them, in SciPy, sharing no code with the product.

Each returns the free quantities in their natural coordinates, and their joint log density.
"""

import numpy as np
from scipy import stats


def _log_prior(prior, value):
    a, b = prior.arguments
    return {
        "uniform": lambda: stats.uniform(a, b - a),
        "beta": lambda: stats.beta(a, b),
        "gamma": lambda: stats.gamma(a, scale=1 / b),
        "normal": lambda: stats.norm(a, b),
        "lognormal": lambda: stats.lognorm(b, scale=np.exp(a)),
    }[prior.family]().logpdf(value)


class _Joint:
    """Densities are put off: the Jacobian needs the coordinates alone, many times over."""

    def __init__(self, scenario, values):
        self.coordinates, self.terms = [], []
        for name, priors in scenario.priors.items():
            if name != "initial_age_structure":
                for prior, value in zip(priors, np.atleast_1d(values[name]), strict=True):
                    if not prior.is_fixed:
                        self.free(value, _log_prior, prior, value)

    def free(self, value, density, *arguments):
        self.coordinates.extend(np.atleast_1d(value))
        self.given(density, *arguments)

    def given(self, density, *arguments):
        self.terms.append((density, arguments))

    def lognormal(self, value, median, sd):
        self.free(np.log(value), stats.norm.logpdf, np.log(value), np.log(median), sd)

    def log_density(self):
        return sum(np.sum(density(*arguments)) for density, arguments in self.terms)


def _floor(x):
    return np.logaddexp(0, 5 * x) / 5 + 0.001


def _poisson(count, mean):
    return count * np.log(mean) - mean


def _series(scenario, frame):
    for area, unit in enumerate(scenario.areas):
        for region in unit.regions:
            yield area, region, list(frame[frame["region"] == region].itertuples())


def _limit(frame):
    return min(frame.loc[frame["count"] > 0, "count"].min(), 1) / 2


def _vague_centre(frame, rows):
    return next(row.count for row in rows if not np.isnan(row.count)) or 2 * _limit(frame)


def age_structured(scenario, frame, values, females, expected):
    """Andrén et al. (2020), eqs. 1-6. `females` and `expected` are by (region, year)."""
    joint = _Joint(scenario, values)
    (structure,), shares = scenario.priors["initial_age_structure"], values["initial_age_structure"]
    if not structure.is_fixed:
        joint.free(shares[:2], stats.dirichlet.logpdf, shares, structure.arguments)
    phi1, phi2, yearly = values["survival_subadult"], values["survival_adult"], {}
    for area, region, rows in _series(scenario, frame):
        r1, r2 = values["recruitment_young"][area], values["recruitment_adult"][area]
        rho = values["extra_mortality"][area]
        spring, adult = phi2**0.25 - rho * phi2**0.125, phi2 - rho * phi2**0.5
        matrix = np.array(
            [[0, r1 * spring, r2 * spring], [phi1 - rho * phi1**0.5, 0, 0], [0, adult, adult]]
        )
        for before, row in zip([None, *rows], rows, strict=False):
            n, mean = females[region, row.year], expected[region, row.year]
            assert np.isclose(yearly.setdefault((area, row.year), mean / n.sum()), mean / n.sum())
            if before is None:
                assert np.allclose(n / n.sum(), shares)
                if row.count > 0:
                    assert np.isclose(mean, row.count)
                    continue
                joint.lognormal(mean, _vague_centre(frame, rows), 1)
            else:
                was = females[region, before.year]
                older = (
                    _floor(was[1:].sum() - before.harvest_older_females) * was[1:] / was[1:].sum()
                )
                left = [_floor(was[0] - before.harvest_young_females), *older]
                joint.lognormal(n, matrix @ left, values["process_sd"])
            if not np.isnan(row.count):
                joint.given(_poisson, row.count, mean)
    for (area, _), f in yearly.items():
        mean, sd = values["groups_per_female"][area], values["groups_per_female_sd"][area]
        alpha = (mean**2 - mean**3 - mean * sd**2) / sd**2
        joint.free(f, stats.beta.logpdf, f, alpha, alpha * (1 - mean) / mean)
    return joint


def count(scenario, frame, values, animals, regional, year_effects):
    """`animals` is by (region, year), `regional` by region and `year_effects` by year."""
    joint, file = _Joint(scenario, values), scenario.file
    for effect in year_effects.values():
        joint.free(effect, stats.norm.logpdf, effect, 0, values["year_sd"])
    strength, moving = values.get("density_dependence", 0), values.get("dispersal", 0)
    sizes = {
        region: (np.nanmean([row.count for row in rows]) or _limit(frame))
        / values["count_per_animal"][area]
        for area, region, rows in _series(scenario, frame)
    }
    for area, region, rows in _series(scenario, frame):
        growth, per_animal = values["growth_rate"][area], values["count_per_animal"][area]
        if "growth_rate_sd" in values:
            joint.lognormal(regional[region], growth, values["growth_rate_sd"])
            growth = regional[region]
        usual = sizes[region]
        for before, row in zip([None, *rows], rows, strict=False):
            n = animals[region, row.year]
            is_new = file.method_change and row.year >= file.method_change
            seen = per_animal * (values["method_effect"] if is_new else 1)
            if before is None and row.count > 0:
                joint.lognormal(n, row.count / seen, values["process_sd"])
                continue
            if before is None:
                joint.lognormal(n, _vague_centre(frame, rows) / seen, 1)
            else:
                shot = before.harvest if file.removals == "all" else before.harvest_older_females
                linked = [r for r in sizes if {(r, before.year), (r, row.year)} <= set(animals)]
                movers = moving * sum(animals[r, before.year] for r in linked)
                arriving = movers * usual / sum(sizes[r] for r in linked)
                left = _floor((1 - moving) * animals[region, before.year] + arriving - shot)
                median = growth * left / (1 + strength * (left / usual - 1))
                joint.lognormal(
                    n, median * np.exp(year_effects.get(row.year, 0)), values["process_sd"]
                )
            if not np.isnan(row.count):
                joint.given(_observation, file.observation, values, row, seen * n, _limit(frame))
    return joint


def _observation(kind, values, row, mean, limit):
    if kind == "poisson":
        return _poisson(row.count, mean)
    count = max(row.count, limit)
    if kind == "lognormal":
        sd = values.get("observation_sd") or np.sqrt(np.log(1 + (row.count_se / count) ** 2))
        distribution = stats.lognorm(sd, scale=mean)
        return distribution.logpdf(row.count) if row.count else distribution.logcdf(limit)
    distribution = stats.norm(
        mean, np.sqrt(mean * (values.get("dispersion") or row.count_se**2 / count))
    )
    return distribution.logpdf(row.count) if row.count else distribution.logcdf(0)


def log_density_on_sampler_scale(joint_at, point, step=1e-6):
    """With the Jacobian by finite differences, so no analytic one is taken on trust."""
    jacobian = [
        np.subtract(joint_at(point + nudge).coordinates, joint_at(point - nudge).coordinates)
        for nudge in np.eye(len(point)) * step
    ]
    return joint_at(point).log_density() + np.linalg.slogdet(np.array(jacobian) / (2 * step))[1]
