"""The expected year of one population on its own, as a matrix of its five stages."""

import numpy as np

from quotacli.common.arrays import Floats

# The rows of a state, in the order of the schema's Stages.
SUBADULT, YOUNG_FEMALE, YOUNG_MALE, ADULT_FEMALE, ADULT_MALE = range(5)
FEMALE_LINE = [SUBADULT, YOUNG_FEMALE, ADULT_FEMALE]


def stage_matrices(staying: Floats, recruitment: Floats, female_share: float) -> Floats:
    """The stage matrices: (trajectory, to, from).

    `staying` is each class's chance to live on in the population.
    """
    matrices = np.zeros((staying.shape[1], 5, 5))
    matrices[:, SUBADULT, [YOUNG_FEMALE, ADULT_FEMALE]] = recruitment.T
    matrices[:, YOUNG_FEMALE, SUBADULT] = female_share * staying[0]
    matrices[:, YOUNG_MALE, SUBADULT] = (1 - female_share) * staying[1]
    matrices[:, ADULT_FEMALE, [YOUNG_FEMALE, ADULT_FEMALE]] = staying[2, :, None]
    matrices[:, ADULT_MALE, [YOUNG_MALE, ADULT_MALE]] = staying[3, :, None]
    return matrices


def asymptotic_growth(matrices: Floats) -> Floats:
    """The growth of the female line: males that outlive it are no population."""
    roots = np.linalg.eigvals(matrices[:, FEMALE_LINE][:, :, FEMALE_LINE])
    return np.asarray(np.abs(roots).max(axis=1))


def stable_shares(matrix: Floats) -> Floats | None:
    """The stable stage distribution, or None where it would leave out the first stage."""
    roots, vectors = np.linalg.eig(matrix)
    leading = np.argmax(roots.real)
    shares = np.abs(vectors[:, leading].real)
    shares /= shares.sum()
    return np.asarray(shares) if roots[leading].real > 1e-9 and shares[0] > 1e-9 else None
