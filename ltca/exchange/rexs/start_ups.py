"""Start-ups go out as marked load cases for other programs, and come back as the [[start_up]] among ltca's own keys."""

from ltca.case.models import Case, Load
from ltca.exchange.rexs import names
from ltca.exchange.rexs.drive import at_level
from ltca.exchange.rexs.model import Attribute
from ltca.exchange.rexs.stage import Stage
from ltca.loads.start_ups import start_up_loads


def start_up_cases(case: Case) -> list[tuple[int, Load]]:
    """With their numbers. The other load cases are written unscaled, so these keep their proportion to them."""
    if not (case.life.has_requirement and (total := sum(load.hours for load in case.load))):
        return []
    scale = total / (case.life.required_hours or total)
    return [(number, load.model_copy(update={"hours": scale * load.hours})) for number, load in start_up_loads(case)]


def about_start_ups(case: Case) -> tuple[str, ...]:
    if count := len(start_up_cases(case)):
        return (f"The start-ups are written as the last {count} of the load cases. ltca reads them back as start-ups.",)
    text = "The start-ups are no load cases, as there are no starts or no required life. Only ltca reads them."
    return (text,) * bool(case.start_up)


def drop_start_up_cases(found: Stage) -> None:
    """So that they do not count twice."""
    cases = found.model.load_cases
    marked = [each for each in cases if names.START_UP in each.get(found.stage.id, {})]
    if not marked:
        return
    cases[:] = [each for each in cases if each not in marked]
    if total := found.unit.number("h", "operating_time"):
        slipping = sum(at_level(found.unit, each).number("h", "operating_time") or 0.0 for each in marked)
        found.unit.attributes["operating_time"] = Attribute(total - slipping, "h")
    found.taken.append(f"the start-ups, from {names.OWN_KEYS}, in place of {len(marked)} of the load cases")
