"""The contact to first order, against whole solutions."""

import numpy as np
import pytest

from ltca.studies.design.search.trials import Trial
from validation.derivatives import misses


@pytest.mark.parametrize("term", ["length_crowning", "twist", "offset"])
def test_the_derivatives_are_those_of_differences(service, service_pair, term):
    assert max(miss for _, miss in misses(service, service_pair.shared, term)) < 0.05


def test_a_trial_near_another_has_the_figures_of_its_own_solution(service, service_pair):
    def figures(case, near=None):
        return Trial(case, "drive", {"offset": 0.02}, True, near).figures(service_pair.shared)

    other = service.with_ease_off("drive", {"profile_slope": 6.0})
    for name in ("with_edges", "peak_pressure", "static_load"):
        ours = figures(other, service)[name] - figures(service, service)[name]
        theirs = figures(other)[name] - figures(service)[name]
        assert np.linalg.norm(ours - theirs) < 0.15 * np.linalg.norm(theirs)
