"""The names in a fit that are not a scenario's parameters."""

from quotacli.population.former_regions import FORMER_COUNTS

# By year, region and class: the animals just before each hunt.
ABUNDANCE = "abundance"
# Its last dimension, where a model's own classes are finer than the scenario's.
NAMED_CLASS = "named_class"


def expected_name(survey: str) -> str:
    return f"expected[{survey}]"


def factor_name(survey: str) -> str:
    """What one animal adds to an index, for each unit of effort."""
    return f"index_factor[{survey}]"


def group_dimension(survey: str) -> str:
    return f"group[{survey}]"


def is_history(name: str) -> bool:
    """Whether the variable has a value for every year."""
    return name in ("expected_count", FORMER_COUNTS, ABUNDANCE) or name.startswith("expected[")


def is_parameter(name: str) -> bool:
    return not is_history(name) and name != "state"
