"""Loss, contact temperature, film and noise of each load step, and what the spectrum makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf, pi
from typing import Annotated

import numpy as np

from ltca.case.models import ROLES, Case, Role
from ltca.contact.loaded import LoadedContact
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep, service_hours
from ltca.studies.life.flank_fracture import FlankFracture, flank_fracture
from ltca.support.arrays import Floats
from ltca.support.units import Ratio, Unit
from ltca.surface.film import film_thickness
from ltca.surface.friction import FOR_HEAT, FOR_LOSS, efficiency_of, loss_share, mean_friction, mean_roughness
from ltca.surface.oil import oil_of
from ltca.surface.scuffing import bulk_temperature, scuffing_safety, scuffing_temperature

# Twelve roll positions resolve no more.
MESH_ORDERS = 3
Celsius = Annotated[float, Unit("°C")]
Amplitude = Annotated[float, Unit("µrad")]


@dataclass(frozen=True)
class Exposures:
    pinion: Ratio | None = None
    wheel: Ratio | None = None


@dataclass(frozen=True, kw_only=True)
class StepSurface:
    """A figure is None where the case lacks its data, and where the step has no torque or no speed."""

    friction_coefficient: Ratio | None = None
    efficiency: Ratio | None = None
    power_loss: Annotated[float, Unit("W")] | None = None
    bulk_temperature: Celsius | None = None
    contact_temperature: Celsius | None = None
    scuffing_safety: Ratio | None = None
    film_ratio: Ratio | None = None
    micropitting_safety: Ratio | None = None
    flank_fracture_exposure: Exposures = field(default_factory=Exposures)
    transmission_error_harmonics: tuple[Amplitude, ...] = ()


@dataclass(frozen=True)
class Surface:
    """Over the spectrum."""

    efficiency: Ratio | None  # of the energy
    mean_power_loss: Annotated[float, Unit("W")]
    scuffing_temperature: Celsius | None
    sharp_edge_temperature: Celsius | None  # the highest at a loaded edge that is not yet run in
    flank_fracture: dict[Role, FlankFracture]


@dataclass(frozen=True)
class Running:
    """One step that has torque and speed. Maps are on the wheel's tiles."""

    case: Case
    blank: Blank
    step: LoadStep
    contact: LoadedContact

    def friction(self, factor: float = FOR_LOSS) -> float:
        torque = self.case.life.load_factor * self.step.torque
        return mean_friction(self.case, self.blank, self.step.flank, torque, self.step.speed, factor)

    @property
    def power(self) -> float:
        """The pinion's, in W."""
        return self.case.life.load_factor * abs(self.step.torque) * self.step.speed * pi / 30

    @cached_property
    def loss_share(self) -> float:
        return loss_share(self.step.flank, self.friction(), self.contact.loss_factor, self.contact.friction_lever)

    @property
    def heat_flux(self) -> Floats:
        """In W/mm², under each tile's highest pressure."""
        wheel = self.contact.wheel
        return self.friction() * wheel.pressure * wheel.sliding_speed

    @cached_property
    def heating(self) -> float:
        """What the contact's flash at 1/min is multiplied by."""
        return float(self.step.speed**0.5 * self.friction(FOR_HEAT) / self.case.lubricant.friction_coefficient)

    @cached_property
    def flash(self) -> Floats:
        assert self.contact.wheel.rubbing and self.contact.wheel.rubbing.flash is not None
        return self.heating * self.contact.wheel.rubbing.flash

    @cached_property
    def bulk(self) -> float:
        return bulk_temperature(self.case.lubricant, self.flash)

    @property
    def film_ratios(self) -> Floats:
        """Infinite where nothing bears."""
        assert self.contact.wheel.rubbing and self.contact.wheel.rubbing.thinness is not None
        thinness = self.contact.wheel.rubbing.thinness
        bears, ratios = thinness > 0, np.full(thinness.shape, inf)
        at_speed, oil = thinness[bears] / self.step.speed**0.7, oil_of(self.case.lubricant)
        film = film_thickness(oil, at_speed, self.bulk, self.flash[bears], self.case.contact_modulus)
        ratios[bears] = film / mean_roughness(self.case)
        return ratios


def is_running(step: LoadStep, contact: LoadedContact) -> bool:
    return bool(step.torque and step.speed and contact.wheel.rubbing)


def harmonics(rotation_error: Floats) -> tuple[float, ...]:
    """The amplitudes of the first mesh orders, in the unit of the curve over one pitch."""
    return tuple((2 * np.abs(np.fft.rfft(rotation_error)[1 : MESH_ORDERS + 1]) / len(rotation_error)).tolist())


def surface_of(
    case: Case, blank: Blank, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact], with_advice: bool = False
) -> tuple[list[StepSurface], Surface]:
    """`with_advice` also searches for the case depth that would do."""
    fractures = {role: flank_fracture(case, blank, role, steps, contacts, with_advice) for role in ROLES}
    limit, figures, sharp, taken, lost = scuffing_temperature(case), [], [], 0.0, 0.0
    for index, (step, contact) in enumerate(zip(steps, contacts, strict=True)):
        exposures = {role: float(each.exposures[index]) for role, each in fractures.items() if each and step.torque}
        always = Exposures(**exposures), harmonics(contact.rotation_error)
        if not is_running(step, contact):
            figures.append(StepSurface(flank_fracture_exposure=always[0], transmission_error_harmonics=always[1]))
            continue
        running = Running(case, blank, step, contact)
        figures.append(_figures(running, limit, *always))
        if contact.wheel.rubbing and contact.wheel.rubbing.sharp_flash:
            sharp.append(running.bulk + running.heating * contact.wheel.rubbing.sharp_flash)
        if step.hours:
            loss = running.power * running.loss_share
            taken, lost = (
                taken + step.hours * (running.power + (loss if step.torque < 0 else 0)),
                lost + step.hours * loss,
            )
    return figures, Surface(
        efficiency=None if not taken else max(1 - lost / taken, 0.0) if lost < inf else 0.0,
        mean_power_loss=lost / (service_hours(case, steps) or 1.0),
        scuffing_temperature=limit,
        sharp_edge_temperature=max(sharp, default=None),
        flank_fracture={role: each for role, each in fractures.items() if each},
    )


def _figures(running: Running, limit: float | None, exposures: Exposures, orders: tuple[float, ...]) -> StepSurface:
    oil, hottest = running.case.lubricant, running.bulk + float(running.flash.max())
    film = float(running.film_ratios.min())
    return StepSurface(
        friction_coefficient=running.friction(),
        efficiency=efficiency_of(running.step.flank, running.loss_share),
        power_loss=running.power * running.loss_share,
        bulk_temperature=running.bulk,
        contact_temperature=hottest,
        scuffing_safety=None if limit is None else scuffing_safety(limit, oil.running_temperature, hottest),
        film_ratio=film,
        micropitting_safety=oil.permissible_film_ratio and film / oil.permissible_film_ratio,
        flank_fracture_exposure=exposures,
        transmission_error_harmonics=orders,
    )
