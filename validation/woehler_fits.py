"""Fitted Wöhler curves against pyLife's."""

import json

import ltca
from validation.evidence import Comparison, Row, reference_file


def compare() -> Comparison:
    rows, stored = [], json.loads(reference_file("fatigue-tests/reference-fits.json").read_text(encoding="utf-8"))
    for name, theirs in ((name, theirs) for name, theirs in stored.items() if name != "method"):
        path = reference_file(f"fatigue-tests/{name}")
        if isinstance(theirs["MaxLikeInf"], dict):
            ours, full = ltca.fit(path).fit, theirs["MaxLikeFull"]
            rows.append(Row(f"{name}: endurance limit", ours.endurance_limit or 0.0, full["SD"], 2))
            rows.append(Row(f"{name}: slope", ours.slope or 0.0, full["k_1"], 10))
            assert ours.probit
            rows.append(Row(f"{name}: probit limit", ours.probit.endurance_limit, theirs["Probit"]["SD"], 0.1))
            rows.append(Row(f"{name}: probit scatter", ours.probit.scatter_stress, theirs["Probit"]["TS"], 0.1))
        for law in ("lognormal", "weibull"):
            slope = ltca.fit(path, knee=False, distribution=law).fit.slope or 0.0
            rows.append(Row(f"{name}: slope without a knee, {law}", slope, theirs[f"basquin_{law}"]["k"], 1))
    reference = (
        "Our fits are compared with pyLife's MaxLikeFull and Probit, on pyLife's own three sets of tests. Straight "
        "lines through censored data are compared on those sets, and on tests by McCool and by Nelson. None of the "
        "tests was run on gears."
    )
    reason = "The slope of a small set depends on which failures near the limit count for it."
    return Comparison("Wöhler fits", "other program", reference, reason, rows)
