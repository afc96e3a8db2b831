"""A seeded sweep over many kinds of pair. `python -m validation.breadth SEED...` shows single ones."""

import os
import re
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

import ltca
from ltca.output.figures.charts import chart
from ltca.rating.iso10300.step import rate_step
from ltca.support.summaries import as_json
from scripts.manual.pages import markdown_table
from validation.evidence import Comparison, Row
from validation.random_pairs import is_high_ratio, random_pair

PAIRS = 1000
# Between these, the contact's stress over method B's counts as ordinary scatter.
_BAND = (2 / 3, 3 / 2)
_OUTLIERS = (
    "The table has the farthest of them. Above the band, crowning puts more of the load on one tooth pair than Y_LS "
    "allows for. Below it, the pinion is much longer than the virtual gear, so its root spreads the load further. Its "
    "idle ends also lower σ_Fm, and so raise the K_Fβ of method B."
)
_MOST_LISTED = 8


@dataclass(frozen=True)
class Outcome:
    seed: int
    fault: str = ""  # why there is no result
    refused: bool = False
    residual: float = 0.0
    ratios: tuple[float, ...] = ()  # the contact over method C, then over method B: pressure and both roots
    remarks: tuple[str, ...] = ()

    @property
    def is_outlier(self) -> bool:
        return any(not _BAND[0] <= ratio <= _BAND[1] for ratio in self.ratios[3:])

    @property
    def cause(self) -> str:
        """Of its fault, without the figures and the remedy."""
        text = re.split(r"\. | over \d|, as ", self.fault.partition(": ")[2] or self.fault)[0]
        return re.sub("drive |coast ", "", text)


def outcome(seed: int) -> Outcome:
    try:
        result = ltca.run(random_pair(seed))
    except (ltca.InputError, ltca.ConvergenceError) as error:
        return Outcome(seed, str(error), isinstance(error, ltca.InputError))
    as_json(ltca.run_summary(result))  # raises on anything that is not finite
    ratios = tuple(
        ours / getattr(method, name)
        for check in result.cross_check.steps
        for method in check.by_standard.values()
        for name, ours in vars(check.contact).items()
    )
    return Outcome(seed, "", False, result.loads[0].contact.torque_residual, ratios, _remarks(result))


def _remarks(result: ltca.RunResult) -> tuple[str, ...]:
    """The pair; its highest load share over Y_LS; and the pinion's face width over the virtual gear's."""
    if not result.cross_check.steps:
        return ()
    blank, contact = result.blank, result.loads[0].contact
    rating = rate_step(result.case, blank, result.loads[0].step, contact)
    pair = (
        f"{blank.pinion.teeth}/{blank.wheel.teeth} at {blank.shaft_angle:.0f}°, {contact.flank}, spiral "
        f"{blank.pinion.spiral_angle:.0f}°/{blank.wheel.spiral_angle:.0f}°"
    )
    causes = contact.load_share.max() / rating.factors["Y_LS"], blank.pinion.face_width / rating.zone.face_width
    return pair, *(f"{value:.2f}" for value in causes)


def _figure(outcomes: list[Outcome]) -> Figure:
    rated = [each for each in outcomes if each.ratios and not is_high_ratio(each.seed)]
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
        axes.margins(y=0.4)
        axes.legend(title="median (10 % to 90 %)", fontsize=8, title_fontsize=8, loc="upper left")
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


def _refusals(outcomes: list[Outcome]) -> str:
    seeds = defaultdict(list)
    for each in outcomes:
        if each.fault:
            seeds[each.cause].append(str(each.seed))
    rows = [[cause, str(len(own)), ", ".join(own)] for cause, own in seeds.items()]
    return markdown_table(["no result, because", "pairs", "seeds"], rows)


def _against_the_standard(results: list[Outcome]) -> str:
    rated = [each for each in results if each.ratios and not is_high_ratio(each.seed)]
    outliers = sorted((o for o in rated if o.is_outlier), key=lambda o: -np.abs(np.log(o.ratios[3:])).max())
    rows = [[str(o.seed), *o.remarks, *(f"{ratio:.2f}" for ratio in o.ratios[3:])] for o in outliers[:_MOST_LISTED]]
    headings = ["seed", "pair", "load share / Y_LS", "b1 / b_v", "pressure", "pinion root", "wheel root"]
    return (
        f"The figure has the {len(rated)} ordinary pairs that ISO 10300 rates. The standard has no formulas for "
        f"internal gears. In {len(outliers)} of them, the loaded contact is not within 2/3 to 3/2 of method B. "
        f"{_OUTLIERS}\n\n" + markdown_table(headings, rows)
    )


def judged(outcomes: list[Outcome]) -> Comparison:
    results, high = [each for each in outcomes if not each.fault], sum(is_high_ratio(each.seed) for each in outcomes)
    of_high = sum(is_high_ratio(each.seed) for each in results)
    rows = [
        Row("ordinary pairs with a result", len(results) - of_high, len(outcomes) - high, 5),
        Row("high-ratio hypoids with a result", of_high, high, 5),
        Row("pairs that did not converge", sum(bool(o.fault) and not o.refused for o in outcomes), 0, 0.1, True),
        Row("largest torque residual", max(each.residual for each in results), 0, 1e-6, True),
    ]
    reference = (
        f"{len(outcomes):,} random pairs, each from a fixed seed, are solved at `coarse`. They are loaded on both "
        "sides, from light load to overload, with displacements. The ordinary ones have 5 to 30 pinion teeth, ratios "
        "of 1 to 10, shaft angles of 45° to 135°, offsets up to a quarter of the wheel's diameter, modules of 1 to "
        "20, and both processes. The high-ratio hypoids have 1 to 6 pinion teeth, ratios of 10 to 120, and offsets up "
        "to a third. A draw is repeated if it has no blank, or a pinion spiral angle over 60° or 80°."
    )
    note = f"{_refusals(outcomes)}\n\n{_against_the_standard(results)}"
    reason = "A few sensible-looking pairs cannot be cut."
    return Comparison("Breadth", "published calculation", reference, reason, rows, _figure(results), note=note)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        print(outcome(int(argument)), flush=True)
