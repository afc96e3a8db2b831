"""Materials: the user's own, and those that are built in."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ltca.case.fields import Number, Table

Stress = Annotated[Number, Field(ge=1, le=20_000)]


class CurveData(Table):
    """A Wöhler curve from the user's own gear tests, in the stress measure of the loaded contact."""

    endurance_limit: Stress
    knee_cycles: Annotated[Number, Field(ge=1e3, le=1e12)]
    slope: Annotated[Number, Field(ge=1, le=100)]
    static_limit: Stress | None = None
    failure_probability: Annotated[Number, Field(gt=0, lt=1)] = 0.01
    scatter_stress: Annotated[Number, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if self.static_limit is not None and self.static_limit < self.endurance_limit:
            raise ValueError("static_limit lies below endurance_limit. Raise it, or leave it out")
        return self


class Material(Table):
    youngs_modulus: Annotated[Number, Field(ge=500, le=1e6)] = 206_000.0
    poisson_ratio: Annotated[Number, Field(ge=0, le=0.45)] = 0.3
    sigma_Hlim: Stress | None = None
    sigma_Flim: Stress | None = None
    flank: CurveData | None = None
    root: CurveData | None = None

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if self.sigma_Hlim is None and self.flank is None:
            raise ValueError("the flank has no strength. Give sigma_Hlim, or a `flank` curve")
        if self.sigma_Flim is None and self.root is None:
            raise ValueError("the root has no strength. Give sigma_Flim, or a `root` curve")
        return self


# Strength values from J. Thomas, "ISO Normung Kegelräder".
BUILT_IN = {"18CrNiMo7-6": Material(sigma_Hlim=1510.0, sigma_Flim=500.0)}
