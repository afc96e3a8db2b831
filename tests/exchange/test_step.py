"""Every test reads the written file back, as a CAD program would."""

import json
import sys

import numpy as np
import pytest
from scipy.spatial import KDTree

import ltca
from ltca.case.models import ROLES, SIDES
from ltca.elasticity.hexahedron import NODE_PLACES, serendipity
from ltca.exchange.bodies import real_pair
from ltca.geometry.frames import UP, crossing_point, turned
from ltca.geometry.topography import distance_outside
from ltca.studies.pair.measurements import nominal_flank
from validation.pairs import changed, high_ratio, mitre

pytest.importorskip("OCP")
from OCP import gp
from OCP.BRep import BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.Geom import Geom_BSplineSurface
from OCP.GProp import GProp_GProps
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance, ShapeAnalysis_Surface
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

MICRON = 1e-3
EASED = {"length_crowning": 20.0, "profile_crowning": 15.0, "wheel_tip_relief": 20.0, "toe_relief": 15.0}
UNDERCUT = {
    "pair": {"profile_shift": 0.0, "backlash": 0.1},
    "pinion": {"teeth": 8},
    "wheel": {"teeth": 17, "outer_pitch_diameter": 68.0, "face_width": 11.0, "spiral_angle": 0.0},
    "ease_off": {"drive": EASED},
    "wheel_ease_off": {"coast": EASED},
}
SPUR = {
    "cylindrical": {"module": 2.0, "pinion_shift": 0.0},
    "pinion": {"teeth": 14, "bore_diameter": 9.0, "tool_tip_radius": 0.5},
    "wheel": {"teeth": 14, "face_width": 8.0},
}


def coarse(case):
    return changed(case, solver={"resolution": "coarse"})


def parts(shape, kind):
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def solids_in(path):
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    return list(parts(reader.OneShape(), TopAbs_SOLID))


def volume_of(solid):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid, properties)
    return properties.Mass()


def volume_of_elements(mesh):
    places, weights = np.polynomial.legendre.leggauss(3)
    triples = np.array(list(np.ndindex(3, 3, 3)))
    rates = serendipity(NODE_PLACES, places[triples])[1:].swapaxes(0, 1)
    return (np.linalg.det(rates @ mesh.nodes[mesh.elements][:, None]) @ weights[triples].prod(axis=1)).sum()


def splines_of(solid):
    """Five to a tooth: root, flank, top land, flank and root."""
    surfaces = (BRep_Tool.Surface_s(TopoDS.Face(face)) for face in parts(solid, TopAbs_FACE))
    return [each for each in surfaces if isinstance(each, Geom_BSplineSurface)]


def grid_on(surface, count):
    first, last, toe, heel = surface.Bounds()
    across, along = np.linspace(first, last, count), np.linspace(toe, heel, count)
    return np.array([surface.Value(u, v).Coord() for u in across for v in along])


def distances_to(surface, points):
    """Signed: positive outside the solid."""
    finder, foot, across, along, found = ShapeAnalysis_Surface(surface), gp.gp_Pnt(), gp.gp_Vec(), gp.gp_Vec(), []
    for point in (gp.gp_Pnt(*each) for each in points):
        surface.D1(*finder.ValueOfUV(point, 1e-7).Coord(), foot, across, along)
        way = gp.gp_Vec(foot, point)
        # Beside the face's edge, the normal does not tell the side.
        is_inside = way.Dot(across.Crossed(along).Normalized()) < -0.99 * way.Magnitude()
        found.append(-way.Magnitude() if is_inside else way.Magnitude())
    return np.array(found)


def least_gap(solids):
    """Between the teeth of two solids, from points on each to the faces of the other."""
    surfaces = [splines_of(solid) for solid in solids]
    rough = [np.array([grid_on(each, 9) for each in own]) for own in surfaces]
    reach = np.linalg.norm(np.diff(rough[0].reshape(-1, 9, 9, 3), axis=2), axis=-1).max()
    near = []
    for own, points, others in zip(surfaces, rough, rough[::-1], strict=True):
        apart = KDTree(others.reshape(-1, 3)).query(points)[0].min(axis=1)
        near.append([each for each, distance in zip(own, apart, strict=True) if distance < reach])
    fine, least = [np.array([grid_on(each, 41) for each in own]) for own in near], np.inf
    for own, points, others in zip(near, fine, fine[::-1], strict=True):
        others = others.reshape(-1, 3)
        apart, nearest = KDTree(points.reshape(-1, 3)).query(others, distance_upper_bound=reach / 8)
        for number, surface in enumerate(own):
            chosen = np.flatnonzero(nearest // 41**2 == number)
            least = distances_to(surface, others[chosen[apart[chosen].argsort()[:150]]]).min(initial=least)
    return least


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("hypoid-8-53-service", ["pinion"]),
        ("spiral-17-47-machine", ROLES),
        ("helical-20-30-eased", ["pinion"]),
        ("undercut", ROLES),
        ("worm", ["pinion"]),
    ],
)
def test_a_member_is_one_valid_solid_with_our_flanks(name, roles, tmp_path):
    own = {"undercut": coarse(ltca.case_from_dict(UNDERCUT)), "worm": high_ratio(1, "fine")}
    case = own.get(name) or coarse(ltca.example(name))
    pair = real_pair(case)
    for role in roles:
        ltca.export(case, tmp_path / "gear.step", member=role)
        (solid,) = solids_in(tmp_path / "gear.step")
        assert BRepCheck_Analyzer(solid).IsValid()
        assert ShapeAnalysis_ShapeTolerance().Tolerance(solid, 1) < 0.1 * MICRON

        tooth, splines = pair.teeth.member(role), splines_of(solid)
        # A worm's few elements around its axis miss the circle by more.
        meshed = tooth.blank.teeth * volume_of_elements(pair.sector(role))
        assert volume_of(solid) == pytest.approx(meshed, rel=5e-4 if name == "worm" else 1e-4)
        assert len(splines) == 5 * tooth.blank.teeth
        for side in SIDES:
            nominal = nominal_flank(case, pair.teeth, role, side)
            # On the last tooth, both ways: from our measuring grid to the face, and from all of the face to our flank.
            face, turn = splines[-2 if nominal.flank.facing > 0 else -4], 2 * np.pi / tooth.blank.teeth
            ours = nominal.for_measuring(*nominal.grid(9, 13, 0.01, 0.02)).points.reshape(-1, 3)
            assert np.abs(distances_to(face, turned(ours, UP, -turn))).max() < MICRON
            theirs = turned(grid_on(face, 101), UP, turn - nominal.flank.facing * tooth.half_angle)
            theirs += crossing_point(pair.teeth.blank, role) * UP
            assert np.abs(distance_outside(tooth.blank, nominal.flank, theirs)[0]).max() < MICRON


def half_slot(radii, module=2.0, teeth=14, tip_radius=0.5):
    """In rad: what a basic rack of 20° with a dedendum of 1.25 modules sweeps out as it rolls on the pitch circle."""
    pitch, alpha = module * teeth / 2, np.radians(20)
    centre = pitch - 1.25 * module + tip_radius
    arc = np.linspace(0, np.pi / 2 - alpha, 3000)
    edge = np.linspace(centre - tip_radius * np.sin(alpha), pitch + module, 6000)
    aside = np.pi * module / 4 + (centre - pitch) * np.tan(alpha) - tip_radius / np.cos(alpha)
    x = np.concatenate([aside + tip_radius * np.sin(arc), np.pi * module / 4 + (edge - pitch) * np.tan(alpha)])
    y = np.concatenate([centre - tip_radius * np.cos(arc), edge])
    way = np.sqrt(np.maximum(radii[:, None] ** 2 - y**2, 0))
    return np.where(y <= radii[:, None], x / pitch + np.abs(np.arctan2(way, y) - way / pitch), 0).max(axis=1)


def test_an_undercut_spur_gear_is_what_its_rack_leaves(tmp_path):
    ltca.export(coarse(ltca.case_from_dict(SPUR)), tmp_path / "gear.stp", member="pinion")
    (solid,) = solids_in(tmp_path / "gear.stp")
    radii = 11.5 + 4.5 * np.linspace(1e-4, 1, 400) ** 2
    area = np.pi * (16.0**2 - 4.5**2) - 14 * np.trapezoid(2 * half_slot(radii) * radii, radii)
    assert volume_of(solid) == pytest.approx(8.0 * area, rel=1e-4)
    x, y, _ = np.vstack([grid_on(each, 21) for each in splines_of(solid)[3:5]]).T
    radius, angle = np.hypot(x, y)[np.hypot(x, y) > 11.7], np.arctan2(y, x)[np.hypot(x, y) > 11.7]
    assert np.abs(radius * (np.pi / 14 - half_slot(radius) - angle)).max() < MICRON


@pytest.mark.parametrize("name", ["undercut", "hypoid"])
def test_the_pair_stands_in_mesh_without_interference(name, command, case_file, tmp_path):
    hypoid = {"pair": {"offset": 8.0, "backlash": 0.1}, "cutter": {"radius": 40.0}}
    tables = UNDERCUT if name == "undercut" else UNDERCUT | hypoid | {"wheel": UNDERCUT["wheel"] | {"spiral_angle": 25}}
    case = coarse(ltca.case_from_dict(tables))
    code, out, err = command("export", case_file(case), "-o", "pair.step", "--json")
    assert code == 0 and "overlap" not in err and json.loads(out)["file"] == "pair.step"
    text = (tmp_path / "pair.step").read_text()
    assert "PRODUCT('pinion'" in text and "PRODUCT('wheel'" in text and "SI_UNIT(.MILLI.,.METRE.)" in text
    pinion, wheel = solids = solids_in(tmp_path / "pair.step")
    assert all(BRepCheck_Analyzer(each.Located(TopLoc_Location())).IsValid() for each in solids)
    assert MICRON < least_gap(solids) < 8 * MICRON

    (origin, axis), (wheel_origin, wheel_axis) = (
        (np.array(motion.TranslationPart().Coord()), np.array(gp.gp.DZ_s().Transformed(motion).Coord()))
        for motion in (each.Location().Transformation() for each in (pinion, wheel))
    )
    assert np.allclose([*wheel_origin, *wheel_axis, axis[2], origin @ axis], [0, 0, 0, 0, 0, 1, 0, 0], atol=1e-9)
    assert np.linalg.norm(origin) == pytest.approx(case.pair.offset, abs=1e-9)


def test_a_plastic_gear_is_exported_though_its_contact_is_not_computed(tmp_path):
    ltca.export(ltca.example("plastic-20-50-spur"), tmp_path / "a.step", member="wheel")
    assert len(splines_of(*solids_in(tmp_path / "a.step"))) == 5 * 50


def test_what_the_solids_lack_is_said(tmp_path):
    case = changed(
        coarse(ltca.case_from_dict(UNDERCUT)),
        ease_off={"coast": {"length_crowning": -150.0}},
        pinion={"edge_radius": 0.2},
        wheel={"bore_diameter": 10.0},
        measured={"wheel": {"drive": {"pitch_errors": [5.0] + [0.0] * 16}}},
    )
    warnings = " ".join(ltca.export(case, tmp_path / "pair.step"))
    said = "solids overlap", "edge_radius", "bore of 10 mm", "pitch_errors"
    assert [words for words in said if words not in warnings] == []


def test_a_relief_that_is_too_steep_at_the_fillet_is_named(tmp_path):
    case = coarse(ltca.example("hypoid-8-53-designed"))
    assert "drive ease-off grows too steep" in " ".join(ltca.export(case, tmp_path / "a.step", member="pinion"))


def test_a_tip_that_the_ease_off_makes_pointed_is_shortened(tmp_path):
    relief = {side: {"pinion_tip_relief": 500.0} for side in SIDES}
    case = changed(coarse(ltca.case_from_dict(UNDERCUT)), pair={"profile_shift": 0.45}, ease_off=relief)
    assert "ease-off makes the pinion's tip pointed" in " ".join(
        ltca.export(case, tmp_path / "a.step", member="pinion")
    )
    assert BRepCheck_Analyzer(*solids_in(tmp_path / "a.step")).IsValid()


def test_without_opencascade_the_message_names_the_extra(command, case_file, monkeypatch):
    monkeypatch.setitem(sys.modules, "OCP", None)
    code, _, err = command("export", case_file(mitre()), "-o", "pair.step")
    assert code == 2 and "pip install cadquery-ocp-novtk" in err and '".[step]"' in err
