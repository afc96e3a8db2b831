"""Which load steps of a long spectrum are shown."""

from collections.abc import Iterable, Sequence

import numpy as np

from ltca.studies.life.run import LoadResult, RunResult

MOST_STEPS_SHOWN = 24
# Each with its number, from 1.
Steps = Sequence[tuple[int, LoadResult]]


def shown_steps(result: RunResult, besides: Iterable[int] = ()) -> Steps:
    """Every step, or of very many those that do the most damage and those with the indices `besides`."""
    shares = np.max([each.step_shares for each in result.damage.values()], axis=0)
    chosen = {*np.argsort(-shares, kind="stable")[:MOST_STEPS_SHOWN].tolist(), *besides}
    return [(index + 1, result.loads[index]) for index in sorted(chosen)]


def reported_steps(result: RunResult) -> Steps:
    """With every step that has a finding. A stall does no damage, but it can break a tooth."""
    return shown_steps(result, (index for each in result.findings for index in each.steps))


def mapped_steps(result: RunResult) -> Steps:
    """With as many again of those that have a grave finding or a loaded edge, by their pressure."""
    contacts = [load.contact for load in result.loads]
    notable = {index for each in result.findings if each.severity == "high" for index in each.steps}
    notable |= {index for index, contact in enumerate(contacts) if contact.edge_contact}
    notable -= {number - 1 for number, _ in shown_steps(result)}
    ranked = sorted(notable, key=lambda index: -max(contacts[index].peak_pressure, contacts[index].edge_pressure))
    return shown_steps(result, ranked[:MOST_STEPS_SHOWN])


def which_steps(result: RunResult, steps: Steps) -> str:
    more = len(steps) - MOST_STEPS_SHOWN
    text = f"These are the {MOST_STEPS_SHOWN} most damaging of {len(result.loads)} steps"
    return f"{text}, and {more} more with a warning." if more else f"{text}."
