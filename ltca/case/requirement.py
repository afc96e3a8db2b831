"""What a new pair must do. The keys are the options of `ltca design --torque`."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ltca.case.fields import MM, NEWTON_METRES, PER_MINUTE, Count, Number, Table
from ltca.case.models import ROLES
from ltca.case.reading import named_files
from ltca.case.variants import merged

_FOUND_TABLES = ("pair", "cutter", "cylindrical", "machine", "ease_off", "wheel_ease_off", "measured")
_FREE_OF_MEMBERS = ("material", "flank_roughness", "root_roughness", "case_depth", "hardness_curve", "edge_radius")
_USUAL_MATERIAL, _USUAL_COAST_SHARE = "18CrNiMo7-6", 0.1
_Torque = Annotated[Number, Field(ge=1e-2, le=1e6), NEWTON_METRES]
_Offset = Annotated[Number, Field(ge=0, le=1000), MM]


def names_loads(tables: dict[str, Any]) -> bool:
    """A [spectrum] without a file only tells how to read one."""
    return any(named_files({"spectrum": tables.get("spectrum")}))


class Requirement(Table):
    ratio: Annotated[Number, Field(ge=1, le=10)]
    torque: _Torque | None = None
    speed: Annotated[Number, Field(gt=0, le=2e5), PER_MINUTE] | None = None
    hours: Annotated[Number, Field(gt=0, le=1e7)] | None = None
    coast_torque: _Torque | None = None
    coast_share: Annotated[Number, Field(gt=0, lt=1)] | None = None
    spectrum: str | None = None
    application_factor: Annotated[Number, Field(ge=1, le=10)] | None = None
    offset: _Offset | None = None
    max_offset: _Offset | None = None
    material: str | None = None
    teeth: Annotated[Count, Field(ge=6, le=100)] | None = None
    tables: dict[str, Any] = Field(default_factory=dict)  # more of the case

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        sources = [name for name in ("torque", "spectrum") if getattr(self, name) is not None]
        sources += ["tables.load"] * ("load" in self.tables) + ["tables.spectrum"] * names_loads(self.tables)
        if len(sources) != 1:
            told = f"{' and '.join(sources)} each give the loads. Keep one"
            raise ValueError(told if sources else "there is no load. Give torque, speed and hours, or a spectrum")
        if self.torque and not (self.speed and self.hours):
            raise ValueError("a torque needs its speed and its hours. Give both")
        if self.speed and not (self.torque or self.spectrum):
            raise ValueError("speed: the loads in the tables have their own. Remove it")
        if (self.coast_torque and not self.torque) or (self.coast_share and not self.coast_torque):
            raise ValueError("coast_share needs coast_torque, and that needs torque. A spectrum has its own coast load")
        if self.offset is not None and self.max_offset is not None:
            raise ValueError("offset fixes what max_offset leaves to the search. Keep one")
        self._check_tables()
        return self

    def _check_tables(self) -> None:
        found = [name for name in _FOUND_TABLES if name in self.tables]
        for role in ROLES:
            own = self.tables.get(role)
            found += [f"{role}.{key}" for key in (own if isinstance(own, dict) else ()) if key not in _FREE_OF_MEMBERS]
        if found:
            raise ValueError(f"tables: {found[0]} is for the design to find. Remove it, or design that case as it is")
        for table, keys in self._stated().items():
            given = self.tables.get(table)
            if twice := isinstance(given, dict) and isinstance(keys, dict) and sorted(set(given) & set(keys)):
                raise ValueError(f"tables: {table}.{twice[0]} is given by an option too. Keep one")

    def _stated(self) -> dict[str, Any]:
        """The case's keys that the options stand for."""
        share = self.coast_share or _USUAL_COAST_SHARE if self.coast_torque else 0.0
        steps = [(self.torque or 0.0, 1 - share), (-(self.coast_torque or 0.0), share)]
        factor = self.application_factor
        tables: dict[str, Any] = {
            "life": {"required_hours": self.hours, "load_factor": factor},
            "rating": {"application_factor": factor},
            "spectrum": {"file": self.spectrum, "constant_speed": self.spectrum and self.speed},
            **{role: {"material": self.material} for role in ROLES},
        }
        tables = {name: {key: each for key, each in keys.items() if each} for name, keys in tables.items()}
        hours = self.hours or 0.0
        tables["load"] = [{"torque": t, "speed": self.speed, "hours": round(s * hours, 9)} for t, s in steps if t]
        return {name: table for name, table in tables.items() if table}

    @property
    def duty(self) -> dict[str, Any]:
        """All of the case but its blank."""
        return merged(merged({role: {"material": _USUAL_MATERIAL} for role in ROLES}, self._stated()), self.tables)
