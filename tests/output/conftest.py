import numpy as np
import pytest

import ltca
from ltca.studies.design.tolerances import Effect, ToleranceResult
from validation.pairs import changed


@pytest.fixture(scope="session")
def long_result(service):
    """Forty steps. The stall in step 37 does no damage, but it overloads the teeth."""
    loads = [{"torque": 300.0 + 20 * index, "speed": 500.0, "hours": 10.0} for index in range(40)]
    loads[36] = {"torque": 4000.0, "speed": 0.0, "hours": 0.0}
    return ltca.run(changed(service, load=loads))


@pytest.fixture(scope="session")
def scatter(service_result):
    """Made up, as a report only shows it."""
    hours = service_result.life.hours
    effects = Effect("pinion_axial", 0.05, hours / 3, hours), Effect("drive.twist", 5.0, hours / 2, 2 * hours)
    shares = {"met": 0.0, "not met": 1.0, "not established": 0.0}
    return ToleranceResult(service_result, np.linspace(hours / 4, hours, 20), effects, 0.0, 0.0, shares)
