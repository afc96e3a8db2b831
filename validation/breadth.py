"""A seeded sweep over many kinds of pair. `python -m validation.breadth SEED...` shows single ones."""

import os
import sys
import tempfile
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

import ltca
from ltca.output.drawing import chart
from ltca.output.summary import as_json
from validation.evidence import Comparison, Row
from validation.random_pairs import random_pair

PAIRS = 200
# Between these, the contact's stress over method B's counts as ordinary scatter.
_BAND = (2 / 3, 3 / 2)


@dataclass(frozen=True)
class Outcome:
    seed: int
    fault: str = ""  # why there is no result
    refused: bool = False
    residual: float = 0.0
    ratios: tuple[float, ...] = ()  # the contact over method C, then over method B: pressure and both roots
    remark: str = ""

    @property
    def is_outlier(self) -> bool:
        return any(not _BAND[0] <= ratio <= _BAND[1] for ratio in self.ratios[3:])


def outcome(seed: int) -> Outcome:
    try:
        result = ltca.run(random_pair(seed))
    except (ltca.InputError, ltca.ConvergenceError) as error:
        return Outcome(seed, str(error), isinstance(error, ltca.InputError))
    as_json(ltca.run_summary(result))  # raises on anything that is not finite
    ratios = tuple(
        ours / getattr(method, name)
        for check in result.cross_check.steps
        for method in (check.method_c, check.method_b)
        for name, ours in vars(check.contact).items()
    )
    return Outcome(seed, "", False, result.loads[0].contact.torque_residual, ratios, _remark(result))


def _remark(result: ltca.RunResult) -> str:
    blank, contact = result.blank, result.loads[0].contact
    return (
        f"{blank.pinion.teeth}/{blank.wheel.teeth} at {blank.shaft_angle:.0f}°, {contact.flank}, "
        f"spiral {blank.pinion.spiral_angle:.0f}°/{blank.wheel.spiral_angle:.0f}°, "
        f"peak at eta {contact.peak_position[1]:+.2f}, pattern {contact.pattern_width:.2f}, "
        f"one pair bears {contact.load_share.max():.0%}"
    )


def _figure(outcomes: list[Outcome]) -> Figure:
    rated = [each for each in outcomes if each.ratios]
    figure = chart(3.2)
    bins = np.geomspace(0.3, 4, 45).tolist()
    for index, (axes, name) in enumerate(
        zip(figure.subplots(1, 3, sharey=True), ("pressure", "pinion root", "wheel root"), strict=True)
    ):
        for first, method in ((0, "C"), (3, "B")):
            ratios = np.array([each.ratios[first + index] for each in rated])
            low, middle, high = np.percentile(ratios, [10, 50, 90])
            axes.hist(
                np.clip(ratios, 0.3, 4), bins, alpha=0.6, label=f"{method}: {middle:.2f} ({low:.2f} to {high:.2f})"
            )
        axes.set(title=name, xscale="log", xlabel="loaded contact / ISO 10300")
        axes.set_xticks([0.5, 1, 2, 4], ["0.5", "1", "2", "4"])
        axes.minorticks_off()
        axes.legend(title="median (10 % to 90 %)", fontsize=8, title_fontsize=8)
    return figure


def swept() -> list[Outcome]:
    outcomes, usual = [], os.environ.get("LTCA_CACHE")
    for seed in range(PAIRS):
        # The pairs would fill the cache with gigabytes that nobody needs again.
        with tempfile.TemporaryDirectory() as os.environ["LTCA_CACHE"]:
            outcomes.append(outcome(seed))
        print(outcomes[-1], file=sys.stderr, flush=True)
    os.environ["LTCA_CACHE"] = usual or ""
    return outcomes


def compare() -> Comparison:
    return judged(swept())


def judged(outcomes: list[Outcome]) -> Comparison:
    results = [each for each in outcomes if not each.fault]
    rows = [
        Row("pairs with a result", len(results), len(outcomes), 5),
        Row("pairs that did not converge", sum(bool(o.fault) and not o.refused for o in outcomes), 0, 0.1, True),
        Row("largest torque residual", max(each.residual for each in results), 0, 1e-6, True),
    ]
    reference = (
        f"{len(outcomes)} seeded pairs at `coarse`: 5 to 30 pinion teeth, ratio 1 to 10, shaft angle 45° to 135°, "
        "spiral angle 0° to 50°, offset up to a quarter of the wheel's diameter, module 1 to 20, both processes and "
        "sides, light load to overload, with displacements."
    )
    notes = [f"- Pair {each.seed} has no result: {each.fault}" for each in outcomes if each.fault]
    notes += [
        f"- Pair {each.seed} ({each.remark}): {', '.join(f'{ratio:.2f}' for ratio in each.ratios[3:])}"
        for each in results
        if each.is_outlier
    ]
    heading = (
        "Pairs without a result, and those whose pressure, pinion root or wheel root is not within 2/3 to 3/2 of "
        "method B's:"
    )
    reason = "A few sensible-looking pairs cannot be cut."
    return Comparison(
        "Breadth",
        "published calculation",
        reference,
        reason,
        rows,
        _figure(results),
        note="\n".join([heading, "", *notes]),
    )


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        print(outcome(int(argument)), flush=True)
