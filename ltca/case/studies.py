"""The tables that steer the optimiser and the study of tolerances."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ltca.case.fields import (
    DEGREES,
    MICRONS,
    MM,
    AnySpelling,
    Count,
    InUnit,
    Microns,
    Number,
    Positive,
    Resolution,
    Share,
    Table,
)


def _rising(limits: tuple[float, float]) -> tuple[float, float]:
    if limits[0] > limits[1]:
        raise ValueError("the lower limit lies above the upper. Write [lowest, highest]")
    return limits


Amounts = Annotated[tuple[Microns, Microns], AfterValidator(_rising)]
Extents = Annotated[tuple[Share, Share], AfterValidator(_rising)]
PositionTolerance = Annotated[Number, Field(ge=0, le=5), MM]
FormTolerance = Annotated[Number, Field(ge=0, le=500), MICRONS]
Seed = Annotated[Count, Field(ge=0, le=2**31)]


class TermLimits(Table):
    length_crowning: Amounts | None = None
    profile_crowning: Amounts | None = None
    twist: Amounts | None = None
    length_slope: Amounts | None = None
    profile_slope: Amounts | None = None
    wheel_tip_relief: Amounts | None = None
    pinion_tip_relief: Amounts | None = None
    toe_relief: Amounts | None = None
    heel_relief: Amounts | None = None
    wheel_tip_relief_extent: Extents | None = None
    pinion_tip_relief_extent: Extents | None = None
    toe_relief_extent: Extents | None = None
    heel_relief_extent: Extents | None = None


class OptimizeSettings(Table):
    objective: Annotated[Literal["life", "percentile"], AnySpelling] = "life"
    max_transmission_error: Annotated[Positive, InUnit("µrad")] | None = None
    max_peak_pressure: Positive | None = None
    max_edge_pressure: Annotated[Number, Field(ge=0)] | None = None
    max_flash_temperature: Positive | None = None
    max_contact_temperature: Positive | None = None
    max_flank_fracture_exposure: Positive | None = None
    max_first_harmonic: Annotated[Positive, InUnit("µrad")] | None = None
    min_efficiency: Annotated[Number, Field(gt=0, lt=1)] | None = None
    min_scuffing_safety: Positive | None = None
    min_film_ratio: Positive | None = None
    max_angle_change: Annotated[Number, Field(ge=0.1, le=10), DEGREES] = 3.0
    """For `ltca design`: how far the pressure angles and the spiral angle as cut may lie from the blank's."""
    drive: TermLimits = TermLimits()
    coast: TermLimits = TermLimits()
    seed: Seed = 0
    evaluations: Annotated[Count, Field(ge=10, le=100_000)] = 500
    check_resolution: Annotated[Resolution, AnySpelling] = "fine"
    trade_off: Annotated[Count, Field(ge=0, le=12)] = 0


class Tolerances(Table):
    """Each value is a ± limit."""

    offset: PositionTolerance = 0.0
    pinion_axial: PositionTolerance = 0.0
    wheel_axial: PositionTolerance = 0.0
    shaft_angle: Annotated[Number, Field(ge=0, le=1), DEGREES] = 0.0
    length_crowning: FormTolerance = 0.0
    profile_crowning: FormTolerance = 0.0
    twist: FormTolerance = 0.0
    length_slope: FormTolerance = 0.0
    profile_slope: FormTolerance = 0.0
    preload: Annotated[Number, Field(ge=0, le=1)] = 0.0  # a share of each shaft's
    distribution: Annotated[Literal["normal", "uniform"], AnySpelling] = "normal"
    samples: Annotated[Count, Field(ge=10, le=10_000)] = 128
    seed: Seed = 0

    @property
    def given(self) -> bool:
        return any(value for key, value in self if key not in ("distribution", "samples", "seed"))
