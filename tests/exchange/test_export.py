import csv
import re
import shutil

import meshio
import numpy as np
import pytest
from scipy.spatial import KDTree

import ltca
from validation.fe.calculix import solve
from validation.pairs import changed, high_ratio, mitre


@pytest.mark.parametrize(("member", "worm"), [("pinion", 0), ("wheel", 0), ("pinion", 1), ("pinion", 2)])
def test_a_gear_is_watertight_and_its_grid_lies_on_it(service, member, worm, tmp_path):
    case = high_ratio(worm) if worm else service
    ltca.export(case, tmp_path / "gear.stl", member=member)
    mesh = meshio.read(tmp_path / "gear.stl")
    points, triangles = mesh.points.astype(float), mesh.cells[0].data.astype(np.int64)
    edges = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    forward, backward = np.sort(edges @ [len(points), 1]), np.sort(edges @ [1, len(points)])
    assert np.diff(forward).all() and np.array_equal(forward, backward)
    # A ring, with its normals outward
    assert len(points) - len(edges) // 2 + len(triangles) == 0 and np.linalg.det(points[triangles]).sum() > 0

    ltca.export(case, tmp_path / "grid.csv", member=member, grid="3x5")
    grid = np.loadtxt(tmp_path / "grid.csv", delimiter=",", skiprows=1, usecols=range(4, 10))
    nearest = points[KDTree(points).query(grid[:, :3])[1]]
    assert np.median(np.abs(((nearest - grid[:, :3]) * grid[:, 3:]).sum(axis=1))) < 0.08


def test_the_pair_carries_its_fields(command, service_result, tmp_path):
    ltca.save_results(service_result, tmp_path)
    assert command("export", "results.h5", "-o", "pair.vtu")[0] == command("export", ".", "-o", "tiles.csv")[0] == 0
    fields, peak = meshio.read(tmp_path / "pair.vtu").point_data, service_result.loads[0].contact.peak_pressure
    assert 0.85 * peak < fields["pressure"][fields["member"] == 2].max() <= peak
    assert fields["root_stress"].max() == pytest.approx(service_result.damage["pinion_root"].step_stress[0], rel=0.15)
    rows = list(csv.DictReader((tmp_path / "tiles.csv").read_text().splitlines()))
    for mode, damage in service_result.damage.items():
        own = [float(row["damage"]) for row in rows if f"{row['member']}_{row['part']}" == mode]
        assert (len(own), max(own)) == (damage.tiles.size, pytest.approx(damage.worst, rel=1e-6))


@pytest.mark.skipif(shutil.which("ccx") is None, reason="CalculiX is not installed")
def test_calculix_runs_the_deck_and_finds_our_root_stress(tmp_path):
    ltca.export(changed(mitre(), ease_off={"drive": {"length_crowning": 10.0}}), tmp_path / "pair.inp", step=1)
    deck = (tmp_path / "pair.inp").read_text()
    solved = solve(deck)
    for role in ("pinion", "wheel"):
        nodes = np.array(re.search(rf"NSET={role.upper()}FILLET\n([\d\n]+)", deck)[1].split(), dtype=int) - 1
        # CalculiX extrapolates to the nodes of this coarse mesh, and we read at the integration points.
        assert solved.largest_principal(nodes) == pytest.approx(
            float(re.search(rf"{role} ([\d.]+)", deck)[1]), rel=0.08
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "a.iges"], "ends in .stl"),
        (["-o", "a.stl", "--step", "1"], "does not apply"),
        (["-o", "a.csv", "--grid", "900x900"], "at most"),
        (["-o", "a.vtu", "--step", "7"], "6 load steps"),
        (["-o", "case.toml"], "would be lost"),
    ],
)
def test_bad_options_are_refused(command, case_file, service, arguments, message):
    code, _, err = command("export", case_file(service), *arguments)
    assert code == 2 and message in err
