"""The [[start_up]] tables."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ltca.case.fields import MM, PER_MINUTE, Number, Table, Torque

Amount = Annotated[Number, Field(ge=0, le=1e9)]


class DrivenPart(Table):
    inertia: Amount = 0.0
    """The part's inertia about its own axis."""
    mass: Amount = 0.0
    """A mass that moves in a straight line."""
    radius: Annotated[Number, Field(ge=0, le=1e5), MM] = 0.0
    """The radius of the drum or wheel that moves that mass."""
    ratio: Annotated[Number, Field(ge=1e-4, le=1e6)]
    """The pinion's speed over that of this shaft."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if bool(self.mass) != bool(self.radius) or not (self.inertia or self.mass):
            raise ValueError("give its inertia, or its mass together with a radius, or both")
        return self


class StartUp(Table):
    clutch_torque: Torque
    """The torque at the pinion while the clutch slips. It is negative on the coast flanks."""
    inertia: Amount = 0.0
    """That of all driven parts, reduced to the pinion. Give it, or `driven`, or both."""
    driven: Annotated[tuple[DrivenPart, ...], Field(max_length=100)] = ()
    """Further parts, which ltca reduces to the pinion and adds."""
    speed: Annotated[Number, Field(ge=1e-3, le=1e6), PER_MINUTE]
    """The pinion's speed once the clutch holds."""
    load_torque: Torque = 0.0
    """What resists the start, at the pinion. It has the sign of `clutch_torque`."""
    count: Annotated[Number, Field(ge=0, le=1e12)]
    """The number of starts in the required life."""
    cooling: Annotated[Number, Field(ge=1e-3, le=1e9)] | None = None
    """The heat flow that the clutch can give off. Without it, the starts per hour are not checked."""

    @model_validator(mode="after")
    def _gets_going(self) -> Self:
        if not (self.inertia or self.driven):
            raise ValueError("inertia is missing, or 0. Give that of all that is driven, in kg·m² at the pinion")
        if self.clutch_torque * self.load_torque < 0:
            raise ValueError("load_torque has the sign of clutch_torque. Give it that, or 0 for a load that helps")
        if abs(self.clutch_torque) < abs(self.load_torque) + 1e-9:
            raise ValueError("clutch_torque does not exceed load_torque, so the clutch would slip for ever. Raise it")
        return self
