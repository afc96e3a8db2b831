import json
from collections import Counter

import numpy as np
import pytest
import rainflow

from ltca.loads.rainflow import RainflowCounter, TurningPoints, residue_cycles
from validation.evidence import REFERENCE_DATA


def counted(signal, gate=0.0, cuts=()):
    counter = RainflowCounter(gate)
    parts = [counter.feed(chunk) for chunk in np.split(np.array(signal, dtype=float), cuts)]
    last, residue = counter.finish()
    return [list(pair) for part in (*parts, last) for pair in zip(part.start, part.end, strict=True)], residue


def range_counts(signal, **options):
    closed, residue = counted(signal, **options)
    counts = Counter(abs(a - b) for a, b in closed)
    for value in residue_cycles(residue, False).range:
        counts[value] += 0.5
    return dict(counts)


@pytest.mark.parametrize(
    ("signal", "expected"),
    [
        ([2, 0, 2, 0, 2], {2: 2}),
        ([], {}),
        ([1], {}),
        ([3, 3, 3], {}),
        ([0, 5], {5: 0.5}),
        ([1, 2, 3], {2: 0.5}),
        ([0, 4, 4, 1, 1, 5, 0], {3: 1, 5: 1}),
        ([0, 10, 4, 6, 0], {2: 1, 10: 1}),
        ([0, 5, np.nan, 1, 4, 0], {3: 1, 5: 1}),
        ([np.nan, 0, 5, np.nan], {5: 0.5}),
    ],
)
def test_hard_signals(signal, expected):
    assert range_counts(signal) == expected


def test_the_gate_drops_small_swings_and_keeps_the_extremes():
    assert range_counts([0.5, 0, 1, 0.2, 10, 9, 10.5, 4, 6, 0], gate=1.0) == {2: 1, 10.5: 1}


@pytest.mark.parametrize("seed", range(60))
def test_random_signals_agree_with_the_rainflow_package_in_any_chunks(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(4, 400))
    signal = random.integers(-4, 5, size).astype(float) if seed % 2 else random.normal(size=size).cumsum()
    theirs = {value: count for value, count in rainflow.count_cycles(signal) if value}
    cuts = np.sort(random.integers(0, size, 9))
    assert range_counts(signal) == range_counts(signal, cuts=cuts) == theirs
    assert counted(signal, 1.5)[0] == counted(signal, 1.5, cuts)[0]


def test_a_residue_longer_than_the_stack():
    signal = np.arange(300_000.0) * (-1) ** np.arange(300_000)
    closed, residue = counted(signal)
    assert not closed and np.array_equal(residue, signal)


def test_the_published_vectors():
    folder = REFERENCE_DATA / "rainflow"
    if not folder.is_dir():
        pytest.skip("the reference data is not beside the project")
    for vector in json.loads((folder / "vectors.json").read_text()):
        if "range_counts" in vector:
            assert range_counts(vector["signal"]) == dict(vector["range_counts"])
        elif "signal" in vector:
            closed, residue = counted(vector["signal"])
            assert (sorted(closed), residue.tolist()) == (sorted(vector["four_point_from_to"]), vector["residue"])
            if "repeated_residue_cycles" in vector:
                repeated = residue_cycles(residue, True)
                assert np.column_stack(repeated[:2]).tolist() == vector["repeated_residue_cycles"]
        else:
            signal, plain = np.loadtxt(folder / vector["file"]), vector["pylife_unfiltered"]
            closed, residue = counted(signal)
            assert (len(closed), residue.tolist()) == (plain["closed_cycles"], plain["residue"])
            assert len(counted(signal, 50.0)[0]) == plain["with_range_over_50"]
            # rfcnt compares the classes of the gated turning points, not their values.
            points = TurningPoints(50.0)
            closed, residue = counted((np.concatenate([points.feed(signal), points.last()]) + 2025) // 50)
            assert len(closed) == vector["closed_cycles"]
            assert residue.tolist() == [(value + 2025) // 50 for value in vector["residue"]]
