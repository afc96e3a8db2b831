"""Materials: the user's own, and those that are built in."""

from statistics import NormalDist
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from ltca.case.cylindrical import Plastic
from ltca.case.fields import AnyCase, AnySpelling, Number, Switch, Table
from ltca.case.grades import BRINELL_PER_VICKERS, GRADES, PARTS, Condition, Grade, Part, Treatment, is_iron

Stress = Annotated[Number, Field(ge=1, le=20_000)]
Distribution = Literal["lognormal", "weibull"]
StressMeasure = Annotated[Literal["local", "nominal"], AnySpelling]
GearKind = Annotated[Literal["bevel", "cylindrical"], AnySpelling]
Probability = Annotated[Number, Field(ge=1e-6, le=0.999)]
ScatterRatio = Annotated[Number, Field(ge=1, le=1e4)]
Vickers = Annotated[Number, Field(ge=100, le=1300)]
STRENGTH_KEYS: dict[Part, str] = {"flank": "sigma_Hlim", "root": "sigma_Flim"}
# The 1 % strength over the median in FVA's practice: of flanks and shot-peened roots, and of other roots.
_NARROW_SHARE, _WIDE_SHARE = 0.92, 0.86


class StrengthScatter(NamedTuple):
    """90/10 ratios. Without `batch`, the `overall` one holds at every probability."""

    overall: float
    batch: float | None = None


class CurveData(Table):
    """A Wöhler curve from the user's own gear tests, in the stress measure of the loaded contact."""

    endurance_limit: Stress
    """The stress at the knee."""
    knee_cycles: Annotated[Number, Field(ge=1e3, le=1e12)]
    slope: Annotated[Number, Field(ge=1, le=100)]
    """The exponent of the curve above the knee."""
    static_limit: Stress | None = None
    """Without it, overload is not checked."""
    failure_probability: Probability = 0.01
    """The failure probability that the curve holds for."""
    scatter_stress: Annotated[ScatterRatio, Field(le=10)] | None = None
    """The 90/10 ratio of stress. It serves to move the curve to another probability."""
    scatter_cycles: ScatterRatio | None = None
    """The 90/10 ratio of cycles. It serves to move the curve to another probability."""
    distribution: Annotated[Distribution, AnySpelling] = "lognormal"
    pulsator: Switch = False
    """The knee and the finite lives are a pulsator's. Every result then [says so](rig.md#pulsator-tests)."""
    stress: StressMeasure = "local"
    """`nominal` if the curve is in a standard's stress. A run then [warns](rig.md#local-and-nominal-stress)."""
    test_gears: GearKind | None = None
    """A flank curve from `cylindrical` test gears gets Z_Hyp on a hypoid."""

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if self.static_limit is not None and self.static_limit < self.endurance_limit:
            raise ValueError("static_limit lies below endurance_limit. Raise it, or leave it out")
        return self


class Material(Table):
    treatment: Annotated[Treatment, AnySpelling] = "case-hardened"
    """It sets the shape of the default curves, and the factors for surface, notch and size."""
    youngs_modulus: Annotated[Number, Field(ge=500, le=1e6)] = 206_000.0
    poisson_ratio: Annotated[Number, Field(ge=0, le=0.45)] = 0.3
    thermal_effusivity: Annotated[Number, Field(ge=100, le=50_000)] = 13_600.0
    """√(λρc), for the flash temperature."""
    sigma_Hlim: Stress | None = None
    """ISO's strength values give the [default curves](method/life.md#the-default-curves)."""
    sigma_Flim: Stress | None = None
    """ISO's endurance limit of the root."""
    grade: Annotated[Grade, AnyCase] | None = None
    """Of ISO 6336-5. It gives [the strengths](#grades-hardness-and-shot-peening) that you leave out."""
    surface_hardness: Vickers | None = None
    """The Vickers hardness of the surface."""
    core_hardness: Vickers | None = None
    """The Vickers hardness of the core."""
    shot_peened: Switch = False
    """Peened roots raise a grade's σ_Flim, and narrow the root's scatter."""
    # 90/10 ratios of strength. ANSI/AGMA 2003-D19 puts the 1 % strength at 0.84 and 0.70 of the median.
    flank_scatter: Annotated[ScatterRatio, Field(le=10)] = 1.21
    """The 90/10 ratio of strength. The defaults hold [below 1 % only](rig.md#life-at-a-failure-probability)."""
    root_scatter: Annotated[ScatterRatio, Field(le=10)] = 1.48
    """The 90/10 ratio of the root's strength."""
    flank: CurveData | None = None
    """A curve from your own gear tests, which takes no factors. [`ltca fit`](rig.md#fit) writes one."""
    root: CurveData | None = None
    """A curve of the root from your own gear tests."""
    hardness: Annotated[Number, Field(ge=50, le=800)] | None = None
    """It serves the grade of a cast iron, and Z_W of a tempered cylindrical gear under a hardened mate."""
    plastic: Plastic | None = None

    @property
    def condition(self) -> Condition:
        """Either hardness stands in for the other."""
        vickers, brinell = self.surface_hardness, self.hardness
        if is_iron(self.treatment):
            surface = brinell or (vickers and vickers * BRINELL_PER_VICKERS)
        else:
            # In a surface-hardened steel, a Brinell value is the core's.
            is_uniform = self.treatment == "quenched-and-tempered"
            surface = vickers or (brinell / BRINELL_PER_VICKERS if brinell and is_uniform else None)
        return Condition(self.treatment, surface, self.core_hardness, self.shot_peened)

    def strength(self, part: Part) -> float | None:
        """σ_Hlim or σ_Flim: as given, or else the grade's."""
        given = self.sigma_Hlim if part == "flank" else self.sigma_Flim
        return given or (self.condition.strength(self.grade, part) if self.grade else None)

    def with_strengths(self) -> Self:
        """With the grade's strengths filled in."""
        return self.model_copy(update={STRENGTH_KEYS[p]: self.strength(p) for p in PARTS}) if self.grade else self

    def amounts_to(self, part: Part) -> str | None:
        """A grade of ISO 6336-5, or "below ML". None for a curve from tests, or where it takes an unknown hardness."""
        strength = self.strength(part)
        if strength is None or getattr(self, part) is not None:
            return None
        if self.grade and strength == self.condition.strength(self.grade, part):
            return self.grade
        return self.condition.grade_of(strength, part)

    def scatter(self, part: Part) -> StrengthScatter:
        """A scatter that the user gave holds at every probability."""
        overall = self.flank_scatter if part == "flank" else self.root_scatter
        if f"{part}_scatter" in self.model_fields_set:
            return StrengthScatter(overall)
        share, score = _NARROW_SHARE if part == "flank" or self.shot_peened else _WIDE_SHARE, NormalDist().inv_cdf
        return StrengthScatter(overall, share ** (2 * score(0.9) / score(0.01)))

    @model_serializer(mode="wrap")
    def _without_default_scatter(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Written out, it would be read as the user's own."""
        unset = {"flank_scatter", "root_scatter"} - self.model_fields_set
        return {key: value for key, value in dump(self).items() if key not in unset}

    @model_validator(mode="after")
    def _fits_its_grade(self) -> Self:
        if self.surface_hardness and self.core_hardness and self.core_hardness > self.surface_hardness:
            raise ValueError("core_hardness lies above surface_hardness. Check both; they are in HV")
        if self.plastic and (self.grade or self.surface_hardness or self.core_hardness or self.shot_peened):
            raise ValueError("a plastic has no grade, surface_hardness, core_hardness or shot_peened. Remove them")
        if self.grade is None:
            return self
        if self.condition.lacks_hardness:
            key = "hardness in HB" if is_iron(self.treatment) else "surface_hardness in HV"
            raise ValueError(f"a grade's strength follows from the hardness, if it is {self.treatment}. Give {key}")
        if shortfall := self.condition.shortfall(self.grade):
            raise ValueError(
                f"grade {self.grade}, {self.treatment}, needs {shortfall}. Check the hardness and the treatment, "
                "take a lower grade, or give sigma_Hlim and sigma_Flim in its place"
            )
        return self

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if self.plastic is not None:
            if "poisson_ratio" not in self.model_fields_set:
                raise ValueError("a plastic needs its poisson_ratio, such as 0.4. Add it")
            return self
        if self.strength("flank") is None and self.flank is None:
            raise ValueError('the flank has no strength. Give sigma_Hlim, a grade such as "MQ", or a `flank` curve')
        if self.strength("root") is None and self.root is None:
            raise ValueError('the root has no strength. Give sigma_Flim, a grade such as "MQ", or a `root` curve')
        return self


def _tabled(treatment: Treatment, flank: float, root: float, **keys: Any) -> Material:
    return Material(treatment=treatment, sigma_Hlim=flank, sigma_Flim=root, **keys)


# The first is from J. Thomas, "ISO Normung Kegelräder". The others are the lower, safely attainable ends of the table
# "Festigkeitsrichtwerte der üblichen Zahnradwerkstoffe", after Dubbel and Niemann. So are the hardnesses: there
# 50 HRC, 300 HB and 320 HB for the steels.
BUILT_IN = {
    "18CrNiMo7-6": _tabled("case-hardened", 1510, 500),
    "16MnCr5": _tabled("case-hardened", 1300, 310),
    "42CrMo4-induction-hardened": _tabled("induction-hardened", 1000, 250, surface_hardness=513),
    "42CrMo4-nitrided": _tabled("nitrided", 780, 260),
    "42CrMo4-QT": _tabled("quenched-and-tempered", 680, 225, surface_hardness=316),
    "30CrNiMo8-QT": _tabled("quenched-and-tempered", 700, 230, surface_hardness=337),
    "GJS-600": _tabled("pearlitic-nodular-iron", 490, 225, youngs_modulus=173_000, hardness=250),
    "GJS-400": _tabled("ferritic-nodular-iron", 370, 185, youngs_modulus=173_000, hardness=180),
    "GJL-250": _tabled("grey-iron", 360, 55, youngs_modulus=118_000, hardness=220),
}
BUILT_IN_NAMES = f"{', '.join(BUILT_IN)}; each may end in a grade: -ML, -MQ or -ME"


def built_in(name: str) -> Material | None:
    """In any letter case. A name that ends in a grade has that grade's strengths."""
    wanted = name.strip().casefold()
    for known, material in BUILT_IN.items():
        if wanted == known.casefold():
            return material
        for grade in GRADES:
            if wanted == f"{known}-{grade}".casefold():
                return _of_grade(material, grade)
    return None


def _of_grade(material: Material, grade: Grade) -> Material:
    keys = material.model_dump(exclude_unset=True, exclude={*STRENGTH_KEYS.values()})
    if material.hardness is not None:
        # The soft ferritic iron must be harder to count as ME.
        keys["hardness"] = max(material.hardness, material.condition.hardness_range(grade)[0])
    return Material(grade=grade, **keys).with_strengths()
