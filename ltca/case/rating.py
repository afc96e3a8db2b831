"""The [rating] table, and the standards' factors that it can override."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from ltca.case.fields import MM, AnySpelling, Number, Table

Factor = Annotated[Number, Field(ge=1e-3, le=1e3)]
Mounting = Literal["both-straddle", "one-cantilever", "both-cantilever"]
PatternCheck = Literal["full-load", "light-load", "sample"]
Protuberance = Annotated[Number, Field(ge=0, le=10), MM]

# K_Hβ-be, from J. Thomas, "ISO Normung Kegelräder".
_MOUNTING_FACTORS: dict[PatternCheck, dict[Mounting, float]] = {
    "full-load": {"both-straddle": 1.0, "one-cantilever": 1.0, "both-cantilever": 1.0},
    "light-load": {"both-straddle": 1.05, "one-cantilever": 1.1, "both-cantilever": 1.25},
    "sample": {"both-straddle": 1.2, "one-cantilever": 1.32, "both-cantilever": 1.5},
}


def _named(name: str) -> Any:
    return Field(None, title=name)


class MemberFactors(Table):
    K_Fbeta: Factor | None = _named("face load factor, root")
    Z_L: Factor | None = _named("lubricant factor")
    Z_v: Factor | None = _named("speed factor")
    Z_R: Factor | None = _named("roughness factor")
    Z_W: Factor | None = _named("work hardening factor")
    Z_X: Factor | None = _named("size factor, flank")
    Z_NT: Factor | None = _named("life factor, flank")
    Y_Fa: Factor | None = _named("tooth form factor")
    Y_Sa: Factor | None = _named("stress correction factor")
    Z_B: Factor | None = _named("single contact factor")
    Y_F: Factor | None = _named("form factor, single contact")
    Y_S: Factor | None = _named("stress correction, single contact")
    Y_B: Factor | None = _named("rim thickness factor")
    Y_ST: Factor | None = _named("test gear's stress correction")
    Y_delta: Factor | None = _named("notch sensitivity factor")
    Y_R: Factor | None = _named("surface condition factor")
    Y_X: Factor | None = _named("size factor, root")
    Y_NT: Factor | None = _named("life factor, root")


class Factors(MemberFactors):
    """A member's factor that is given here holds for both."""

    K_A: Factor | None = _named("application factor")
    K_v: Factor | None = _named("dynamic factor")
    K_Hbeta: Factor | None = _named("face load factor, flank")
    K_F0: Factor | None = _named("lengthwise curvature factor")
    K_Halpha: Factor | None = _named("transverse load factor, flank")
    K_Falpha: Factor | None = _named("transverse load factor, root")
    Z_MB: Factor | None = _named("mid-zone factor")
    Z_LS: Factor | None = _named("load sharing factor, flank")
    Z_E: Factor | None = _named("elasticity factor, √MPa")
    Z_K: Factor | None = _named("bevel gear factor, stress")
    Z_KP: Factor | None = _named("bevel gear factor, strength")
    Z_Hyp: Factor | None = _named("hypoid factor")
    Y_eps: Factor | None = _named("contact ratio factor")
    Y_BS: Factor | None = _named("bevel spiral angle factor")
    Y_LS: Factor | None = _named("load sharing factor, root")
    Z_H: Factor | None = _named("zone factor")
    Z_eps: Factor | None = _named("contact ratio factor, flank")
    Z_beta: Factor | None = _named("helix factor, flank")
    Y_beta: Factor | None = _named("helix factor, root")
    pinion: MemberFactors = MemberFactors()
    wheel: MemberFactors = MemberFactors()


class RatingSettings(Table):
    edition: Literal[2014, 2023] = 2023
    """The edition of ISO 10300."""
    application_factor: Factor = 1.0
    """K_A. `ltca run` [checks its verdict at it](verdict.md#application-factor)."""
    mounting_factor: Annotated[Number, Field(ge=0.5, le=10)] | None = None
    """K_Hβ-be. By default it follows from `mounting` and `pattern_check`."""
    mounting: Annotated[Mounting, AnySpelling] | None = None
    """The default is the layout in `[mounting]`, or else `one-cantilever`."""
    pattern_check: Annotated[PatternCheck, AnySpelling] | None = None
    """The pattern of each set is checked at full load, or at light load, or only that of a sample is. The default is
    light load."""
    effective_face_width: Annotated[Number, Field(ge=0.05, le=1)] = 0.85
    """The pattern's share of the face width."""
    profile_crowning: Annotated[Literal["low", "high"], AnySpelling] = "low"
    pinion_protuberance: Protuberance = 0.0
    """The standard's s_pr."""
    wheel_protuberance: Protuberance = 0.0
    """The standard's s_pr."""
    minimum_flank_safety: Factor = 1.0
    """The least S_H that the verdict of `ltca rate` accepts."""
    minimum_root_safety: Factor = 1.0
    """The least S_F that the verdict of `ltca rate` accepts."""
    factors: Factors = Factors()
    """Your own values of the standard's factors. A member's factor under `factors.pinion` or `factors.wheel` holds for
    that member only."""

    @property
    def stated_application_factor(self) -> float:
        """The higher, where both keys give one."""
        given = self.application_factor if "application_factor" in self.model_fields_set else 0.0
        return max(self.factors.K_A, given) if self.factors.K_A else self.application_factor

    @property
    def tabled_mounting_factor(self) -> float:
        return self.mounting_factor_for(1)

    def mounting_factor_for(self, cantilevers: int) -> float:
        """Where the settings do not name the mounting, it has so many overhung members."""
        return _MOUNTING_FACTORS[self.pattern_check or "light-load"][self.mounting or get_args(Mounting)[cantilevers]]

    @model_validator(mode="after")
    def _one_mounting_factor(self) -> Self:
        if (self.mounting or self.pattern_check) and self.mounting_factor not in (None, self.tabled_mounting_factor):
            raise ValueError(
                f"mounting_factor contradicts mounting and pattern_check, which give {self.tabled_mounting_factor}. "
                "Keep the number or the names"
            )
        return self
