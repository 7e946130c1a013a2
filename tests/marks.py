import pytest


def exhaustive(*cases):
    """Cases of a parametrized test that `make test-exhaustive` runs, and `make test` does not."""
    return [pytest.param(case, marks=pytest.mark.exhaustive) for case in cases]
