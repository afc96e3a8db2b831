"""Ease-off on the wheel, against the pinion's on a pair of twins, a measured wheel and closed forms."""

import re

import meshio
import numpy as np
import pytest

import ltca
from ltca.contact.gap import meshing_of, narrowest, probe
from ltca.contact.plane import RELIEFS, Plane
from ltca.contact.section import section_around
from ltca.contact.tiles import tile_centres
from ltca.studies.design.search.trials import Trial
from ltca.studies.pair.prepare import flank_pair
from validation.pairs import changed, mitre, spur

TIPS = {"wheel_tip_relief": 70.0, "pinion_tip_relief": 50.0}
CROWNING = {"length_crowning": 145.0, "profile_crowning": 35.0}
TWINS = {
    "straight": mitre(),
    "spiral": mitre(30.0),
    "helical": changed(
        spur(),
        cylindrical={"module": 3.0, "helix_angle": 15.0, "pinion_shift": 0.0, "centre_distance": None},
        pinion={"teeth": 24},
        wheel={"face_width": 20.0},
        ease_off=None,
        load=[each.model_dump() for each in mitre().load],
    ),
}


def one_step(case, index=0, **tables):
    return changed(case, load=[case.load[index].model_dump()], **tables)


@pytest.fixture(scope="module")
def relieved(service):
    """The 8/53 with its tip reliefs moved to the wheel."""
    return one_step(service, ease_off={"drive": CROWNING}, wheel_ease_off={"drive": TIPS})


@pytest.mark.parametrize("name", TWINS)
@pytest.mark.parametrize(("own", "mates"), [(25.0, 30.0), (8.0, 3.0)], ids=["free tips", "loaded tips"])
def test_twins_do_not_tell_which_of_them_is_eased(name, own, mates):
    def contact(table, side, tip, other):
        terms = {"length_crowning": 25.0, "heel_relief": 10.0, f"{other}_tip_relief": mates}
        terms |= {f"{tip}_tip_relief": own, f"{tip}_tip_relief_extent": 0.1, f"{other}_tip_relief_extent": 0.3}
        return ltca.run(one_step(TWINS[name], side == "coast", **{table: {side: terms}})).loads[0].contact

    # A spiral pinion's concave flank drives, and the wheel's convex one.
    wheel = contact("wheel_ease_off", "drive", "wheel", "pinion")
    pinion = contact("ease_off", "coast" if name == "spiral" else "drive", "pinion", "wheel")
    assert wheel.peak_pressure == pytest.approx(pinion.peak_pressure, rel=0.005)
    assert wheel.edge_pressure == pytest.approx(pinion.edge_pressure, rel=0.03)
    assert wheel.transmission_error == pytest.approx(pinion.transmission_error, rel=0.01)


def test_a_measured_wheel_of_the_same_form_bears_the_same(service):
    terms = {"length_crowning": 60.0, "twist": 20.0, "profile_slope": 10.0}
    terms |= {"wheel_tip_relief": 90.0, "wheel_tip_relief_extent": 0.4}
    plain = one_step(service, ease_off={"drive": {"length_crowning": 85.0, "pinion_tip_relief": 85.0}})
    xi, eta = (each.ravel() for each in np.meshgrid(np.linspace(-1, 1, 13), np.linspace(-1, 1, 41)))
    removed = 60 * xi**2 + 20 * xi * eta + 10 * eta + 90 * (np.maximum(eta - 0.2, 0) / 0.8) ** 2
    measured = {"wheel": {"drive": {"deviations": np.column_stack([xi, eta, -removed]).tolist(), "noise": 0.05}}}
    ours, theirs = (
        ltca.run(changed(plain, **tables)).loads[0].contact
        for tables in ({"wheel_ease_off": {"drive": terms}}, {"measured": measured})
    )
    # The spline rounds the relief's start.
    assert ours.peak_pressure == pytest.approx(theirs.peak_pressure, rel=0.01)
    assert ours.transmission_error == pytest.approx(theirs.transmission_error, rel=0.05)


def test_the_member_that_carries_the_relief_matters(relieved, service_result):
    """Regression values. An earlier release found 2,272 and 2,443 MPa by slices alone."""
    assert ltca.run(relieved).loads[0].contact.peak_pressure == pytest.approx(2272, rel=0.01)
    assert service_result.loads[0].contact.peak_pressure == pytest.approx(2425, rel=0.01)


def test_a_short_relief_starts_sharply_beside_the_pinions(service, service_teeth):
    terms = {"wheel_tip_relief": 10.0, "wheel_tip_relief_extent": 0.03, "toe_relief": 5.0}
    flanks = [flank_pair(changed(service, wheel_ease_off={"drive": t}), service_teeth, "drive") for t in ({}, terms)]
    plain, eased = (meshing_of(each, ltca.Displacement()) for each in flanks)
    wheel, etas = service_teeth.blank.wheel, np.linspace(0.9, 1.0, 21)
    distance, heights = wheel.place(0.0, etas)
    roll = min(np.linspace(-1, 1, 81), key=lambda r: abs(narrowest(plain, r, distance, 0, False, 0)[0] - heights[8]))
    more = [probe(eased, roll, distance, h).gap - probe(plain, roll, distance, h).gap for h in heights]
    assert more == pytest.approx(0.01 * (np.maximum(etas - 0.94, 0) / 0.06) ** 2, abs=1e-6)
    assert flanks[1].relief_starts == pytest.approx([wheel.inner_cone_distance + 0.2 * wheel.face_width])
    # The cells are laid along that start, and the slices probe across it.
    reaches = Plane.at(eased, roll, distance, heights[8]).probed(np.zeros(1), np.zeros(1)).reaches[RELIEFS]
    assert reaches[4] == pytest.approx(0, abs=1e-6) and reaches[0] > 0.1
    below = heights[8] - 0.06
    for meshing in (plain, eased):
        section = section_around(meshing, roll, distance, below, probe(meshing, roll, distance, below), 0.05, False)
        assert (section.trusted > 0) == (meshing is plain)


def test_tca_draws_and_fits_the_sum_of_both(service):
    terms = {"length_crowning": 20.0, "profile_crowning": 10.0}
    plain = changed(service, ease_off={"drive": terms}, load=None)
    before, after = map(
        ltca.tca, (plain, changed(plain, wheel_ease_off={"drive": {"twist": 5.0, "heel_relief": 12.0}}))
    )
    xi, eta = np.meshgrid(*map(tile_centres, before.drive.ease_off.shape), indexing="ij")
    rest = after.drive.ease_off - before.drive.ease_off - 5 * xi * eta - 12 * (np.maximum(xi - 0.6, 0) / 0.4) ** 2
    assert np.nanstd(rest) < 0.05
    fitted = after.fitted["drive"].terms
    assert (fitted.length_crowning, fitted.twist, fitted.heel_relief) == pytest.approx((20, 5, 12), abs=0.5)


def test_tca_gives_the_wheels_tip_reliefs_back(relieved):
    fitted = ltca.tca(relieved).fitted["drive"].terms
    assert (fitted.wheel_tip_relief, fitted.pinion_tip_relief) == pytest.approx((70, 50), abs=1)


def test_exports_have_it(service, relieved, tmp_path):
    even = changed(service, wheel_ease_off={"drive": {"higher_terms": [{"amount": 50.0}]}})
    grids, volumes = [], []
    for case in (service, even):
        ltca.export(case, tmp_path / "grid.csv", member="wheel", side="drive", grid="3x5")
        grids.append(np.loadtxt(tmp_path / "grid.csv", delimiter=",", skiprows=1, usecols=range(4, 10)))
        ltca.export(case, tmp_path / "wheel.stl", member="wheel")
        mesh = meshio.read(tmp_path / "wheel.stl")
        volumes.append(np.linalg.det(mesh.points.astype(float)[mesh.cells[0].data]).sum() / 6)
    assert ((grids[0] - grids[1])[:, :3] * grids[0][:, 3:]).sum(axis=1) == pytest.approx(0.05, abs=2e-4)
    wheel = ltca.blank(service).wheel
    area = wheel.face_width * wheel.working_depth(wheel.mean_cone_distance) / np.cos(np.radians([40, 20])).prod()
    assert volumes[0] - volumes[1] == pytest.approx(0.05 * wheel.teeth * area, rel=0.2)

    ltca.export(relieved, tmp_path / "pair.rexs")
    assert ltca.read_rexs(tmp_path / "pair.rexs").case.wheel_ease_off == relieved.wheel_ease_off


def test_points_of_the_eased_wheel_deviate_by_nothing(relieved, tmp_path):
    ltca.export(relieved, tmp_path / "grid.csv", member="wheel", side="drive", grid="7x9")
    case = changed(relieved, measured={"wheel": {"drive": {"file": str(tmp_path / "grid.csv")}}})
    assert np.abs(np.array(ltca.tca(case).case.measured.wheel.drive.deviations)[:, 2]).max() < 0.1


def test_the_studies_take_it(relieved, command, case_file):
    code, out, _ = command("compare", case_file(relieved), "--sweep", "wheel_ease_off.drive.twist=0,40", "--json")
    assert code == 0 and len(set(re.findall(r'"peak_pressure": ([\d.]+)', out))) >= 2
    other = changed(relieved, wheel_ease_off={"drive": TIPS | {"twist": 1.0}})
    assert Trial(relieved, "drive", {}).description() != Trial(other, "drive", {}).description()


def test_findings_name_the_wheels_table():
    case = one_step(mitre(), wheel_ease_off={"drive": {"length_crowning": 25.0, "wheel_tip_relief": 2.0}})
    findings = {each.code: each.text for each in ltca.run(case).findings}
    assert "no_ease_off" not in findings
    assert "wheel_ease_off.drive.wheel_tip_relief =" in findings["edge_limits_life"]
    assert " ease_off.drive.pinion_tip_relief =" in findings["edge_limits_life"]


def test_it_is_taken_from_a_machine_cut_wheel_too():
    case = one_step(ltca.example("spiral-17-47-machine").at_resolution("coarse"))
    before, after = ltca.run(case), ltca.run(changed(case, wheel_ease_off={"drive": {"length_crowning": 10.0}}))
    more = after.unloaded["drive"].ease_off - before.unloaded["drive"].ease_off
    assert np.nanstd(more - 10 * tile_centres(len(more))[:, None] ** 2) < 0.1
    assert any(text.startswith("[wheel_ease_off.drive] is removed on top of") for text in after.warnings)


def test_bad_input_names_the_table(service):
    with pytest.raises(ltca.InputError, match=r"wheel_ease_off\.coast: reaches"):
        ltca.tca(changed(service, wheel_ease_off={"coast": {"twist": 4000.0}}))
    with pytest.raises(ltca.InputError, match="wheel_ease_off: is for the loaded contact"):
        changed(ltca.example("plastic-20-50-spur"), wheel_ease_off={"drive": {"twist": 5.0}})
