"""Figures of the further surveys, as the field would report them."""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.surveys.errors import poisson_counts
from quotacli.population.surveys.survey import SurveyData


def replicated(
    survey: SurveyData, expected: Floats, error_sd: Floats, rng: np.random.Generator
) -> Floats:
    """`expected` is (draw, year, region, group), and a sample's parts add up to its size."""
    sd = error_sd[:, None, None, None]
    if survey.tells_size and not survey.is_tally:
        error = np.sqrt(sd**2 + survey.sampling_variance) * rng.standard_normal(expected.shape)
        figures = expected * np.exp(error)
        return np.where(figures < survey.detection_limit, 0, figures)
    is_seen = ~np.isnan(expected)
    if survey.is_tally:
        return poisson_counts(expected * rng.gamma(sd**-2, sd**2, expected.shape), rng)
    size = np.nansum(expected, axis=-1, keepdims=True)
    firmness = is_seen.sum(axis=-1, keepdims=True) / sd**2
    shares = rng.gamma(firmness * np.nan_to_num(expected) / np.maximum(size, 1e-9)) + 1e-300
    drawn = rng.multinomial(
        size[..., 0].round().astype(int), shares / shares.sum(-1, keepdims=True)
    )
    return np.where(is_seen, drawn, np.nan)
