import io

import numpy as np
import pytest
from PIL import Image

import ltca
from ltca.output.figures import layout
from ltca.output.figures.drawing import sheet_png
from ltca.output.figures.isolines import isolines
from ltca.output.figures.lettering import axis_labels, panel_names
from ltca.output.figures.maps import fillet_arc, pressure_sheet, root_stress_sheet, stress_sheets
from ltca.output.figures.sheet import Panel, Sheet
from ltca.output.figures.sheet_figure import sheet_figure
from ltca.studies.pair.prepare import meshed_teeth


def cone():
    """Its value is 100 times the distance from (20, 5) mm, on a face of 40 by 10 mm."""
    corners = np.stack(np.meshgrid(np.linspace(0, 40, 161), np.linspace(0, 10, 41), indexing="ij"), axis=-1)
    values = 100 * np.linalg.norm((corners[:-1, :-1] + corners[1:, 1:]) / 2 - [20, 5], axis=-1)
    panel = Panel("cone", values, corners, np.array([[30.0, 2.0]]), ("root", "tip"), np.empty((0, 2, 2)))
    return Sheet("", [panel], "MPa", 0, 1900)


@pytest.mark.parametrize(
    ("lowest", "highest"), [(0.118, 0.45), (0.0107, 0.053), (0.21, 0.42), (1e-6, 1.05), (1e-9, 1e3)]
)
def test_a_logarithmic_scale_has_enough_marks_to_be_read(lowest, highest):
    ticks = layout.levels(Sheet("", [], "", lowest, highest, logarithmic=True))
    assert 3 <= len(ticks) <= 9
    assert lowest <= ticks[0] < ticks[-1] <= highest


def test_the_isolines_of_a_cone_are_circles_and_carry_their_numbers():
    sheet = cone()
    (frame,) = layout.frames(sheet)
    found = isolines(sheet, sheet.panels[0], frame)
    assert [each.label.text for each in found] == [str(level) for level in range(200, 1900, 200)]
    for each in found:
        assert np.linalg.norm(np.vstack(each.lines) - [20, 5], axis=1) == pytest.approx(each.level / 100, abs=0.01)


def test_a_mark_is_drawn_where_the_axes_say():
    sheet = cone()
    labels = list(axis_labels(sheet.panels[0], layout.frames(sheet)[0]))
    rows, columns = np.nonzero((np.array(Image.open(io.BytesIO(sheet_png(sheet)))) == (255, 0, 0)).all(axis=2))
    assert columns.mean() == pytest.approx(next(each.x for each in labels if each.text == "30"), abs=1)
    assert rows.mean() == pytest.approx(
        next(each.y for each in labels if (each.text, each.align) == ("2", "right")), abs=1
    )


def test_a_map_has_the_tooths_own_size_and_names_its_borders(service_result):
    sheet, wheel = pressure_sheet(service_result), service_result.blank.wheel
    axes = sheet_figure(sheet).axes[0]
    assert axes.get_xlim() == pytest.approx((0, service_result.case.wheel.face_width))
    assert axes.get_ylim()[1] == pytest.approx(wheel.outer_addendum)
    assert "mm" in axes.get_xlabel() and "mm" in axes.get_ylabel()
    names = {each.text: each for each in panel_names(sheet.panels[0], layout.frames(sheet)[0])}
    assert names["toe"].x < names["heel"].x and names["tip"].y < names["root"].y


def test_a_fillet_is_unrolled_to_its_length_and_keeps_its_peak(service_result):
    """A spur gear's fillet is a plane curve, which the cutting gives apart from the tooth model."""
    case = ltca.example("helical-20-30-test-gear").at_resolution("coarse")
    case = case.model_copy(
        update={"cylindrical": case.cylindrical.model_copy(update={"helix_angle": 0.0, "centre_distance": None})}
    )
    tooth = meshed_teeth(case, [])[0].pinion
    fillet = tooth.fillets["drive"]
    radius = tooth.blank.radius(tooth.blank.mean_cone_distance, fillet.height[0])
    angle = np.abs(fillet.angle[0] + tooth.flanks["drive"].facing * tooth.half_angle)
    land = radius[-1] * (np.pi / case.pinion.teeth - angle[-1])
    length = np.abs(np.diff(radius * np.exp(1j * angle))).sum() + land
    assert fillet_arc(case, "pinion", "drive")[-1] == pytest.approx(length, rel=0.02)
    highest = max(load.contact.pinion.root_stress[0].max() for load in service_result.loads)
    assert root_stress_sheet(service_result).panels[0].values.max() == highest


def test_conjugate_flanks_have_no_path_and_a_sharp_edge_leaves_the_flank_its_colours():
    result = ltca.run(ltca.example("helical-20-30-test-gear").at_resolution("coarse"))
    sheets, contact = stress_sheets(result), result.loads[0].contact
    assert [len(each.marks) for each in sheets["ease-off"].panels] == [0, 0]
    assert contact.peak_pressure < sheets["pressure"].highest < contact.edge_pressure / 2
    assert sheets["damage"].lowest < result.damage["pinion_flank"].worst_without_edges / 100


def test_a_tall_sheet_is_printed_in_parts_that_keep_every_map():
    sheet = cone()
    sheet = Sheet("", [sheet.panels[0]] * 25, "", 0, 1)
    parts = layout.pages(sheet)
    assert sum(len(each.panels) for each in parts) == 25
    assert max(layout.height_of(layout.frames(each)) for each in parts) <= layout.PAGE_HEIGHT
