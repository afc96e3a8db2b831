"""The figures of a load step, each described once: for the JSON, the tables of steps, and comparisons."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from ltca.case.models import ROLES, Role
from ltca.contact.edges import EDGES
from ltca.studies.life.run import LoadResult
from ltca.support.summaries import Json
from ltca.support.text import listed_words, place


@dataclass(frozen=True)
class StepFigure:
    key: str  # in the JSON, where a dot leads into an object
    of: Callable[[LoadResult], Any]
    heading: str = ""  # with the unit on its second line; without one, tables leave the figure out
    cell: Callable[[Any], str] = str
    worst: Callable[[Iterable[Any]], Any] | None = None  # over the steps, where comparisons show the figure


def _of_step(name: str, *shown: Any) -> StepFigure:
    return StepFigure(name, attrgetter(f"step.{name}"), *shown)


def _of_contact(name: str, *shown: Any) -> StepFigure:
    return StepFigure(name, attrgetter(f"contact.{name}"), *shown)


def _stress(value: float) -> str:
    return f"{value:.0f}" if value else "none"


def _root(role: Role) -> StepFigure:
    heading = f"root {ROLES.index(role) + 1}\nMPa"
    return StepFigure(
        f"root_stress.{role}", lambda load: load.contact.member(role).root_stress.max(), heading, _stress, max
    )


def _any_edge(steps: Iterable[Sequence[str]]) -> list[str]:
    return sorted({edge for edges in steps for edge in edges}, key=list[str](EDGES).index)


STEP_FIGURES = (
    _of_step("torque", "torque\nN·m", "{:.6g}".format),
    *map(_of_step, ("speed", "hours", "reversals", "displacement", "flank", "start_up")),
    _of_contact("peak_pressure", "pressure\nMPa", _stress, max),
    _of_contact("peak_position", "at\nxi, eta", lambda position: place(position) * any(position)),
    _of_contact("edge_pressure", "edge\nMPa", _stress, max),
    _of_contact("pattern_width", "pattern\nwidth", "{:.2f}".format),
    *map(_root, ROLES),
    _of_contact("transmission_error", "TE\nµrad", "{:.1f}".format, max),
    _of_contact("flash_temperature", "flash\nK", "{:.0f}".format, max),
    _of_contact("loaded_edges", "loaded\nedges", listed_words, _any_edge),
    StepFigure("mesh_stiffness", lambda load: load.contact.mesh_stiffness.mean()),
    StepFigure("highest_sliding_speed", lambda load: load.contact.wheel.sliding_speed.max()),
    *map(_of_contact, ("pattern_centre", "edge_contact", "torque_residual", "contact_residual", "interpolated")),
    _of_contact("lead_deviation"),
    StepFigure("forces", attrgetter("forces")),
)


def _known(choose: Callable[..., Any]) -> Callable[[Iterable[Any]], Any]:
    return lambda values: choose((each for each in values if each is not None), default=None)


def _of_load(name: str, heading: str = "", spec: str = "", worst: Any = None, scale: float = 1.0) -> StepFigure:
    def cell(value: float | None) -> str:
        return "" if value is None else format(scale * value, spec)

    return StepFigure(name, attrgetter(name), heading, cell, worst and _known(worst))


SURFACE_FIGURES = (
    _of_load("friction_coefficient", "friction\nμ", ".3f"),
    _of_load("efficiency", "efficiency\n%", ".2f", min, 100),
    _of_load("power_loss", "loss\nW", ",.0f"),
    _of_load("bulk_temperature"),
    _of_load("contact_temperature", "contact\n°C", ".0f", max),
    _of_load("scuffing_safety", "scuffing\nsafety", ".2f", min),
    _of_load("film_ratio", "film\nratio", ".3g", min),
    _of_load("micropitting_safety", "micropitting\nsafety", ".2f", min),
    *(_of_load(f"flank_fracture_exposure.{role}", f"exposure\n{n}", ".2f", max) for n, role in enumerate(ROLES, 1)),
    StepFigure(
        "transmission_error_harmonics",
        attrgetter("transmission_error_harmonics"),
        "TE, orders 1 to 3\nµrad",
        lambda orders: " ".join(f"{each:.1f}" for each in orders),
        lambda steps: [max(order) for order in zip(*steps, strict=True)],
    ),
)


def step_summary(load: LoadResult) -> Json:
    parts: Json = {}
    for each in STEP_FIGURES + SURFACE_FIGURES:
        group, _, name = each.key.rpartition(".")
        (parts.setdefault(group, {}) if group else parts)[name] = each.of(load)
    return parts


def worst_figures(loads: Sequence[LoadResult]) -> dict[str, Any]:
    return {each.key: each.worst(map(each.of, loads)) for each in STEP_FIGURES + SURFACE_FIGURES if each.worst}
