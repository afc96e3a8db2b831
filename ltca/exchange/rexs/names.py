"""Our keys, and their attributes in REXS with their units. The first name is that of version 1.7."""

from ltca.case.flanks import Curve
from ltca.case.grades import Treatment
from ltca.case.mounting import BearingKind, Carries

Names = dict[str, tuple[str, ...]]

PAIR: Names = {
    "shaft_angle": ("deg", "shaft_angle"),
    "offset": ("mm", "hypoid_offset"),
    "pressure_angle_drive": ("deg", "generated_pressure_angle_drive", "generated_pressure_angle_on_drive_side"),
    "pressure_angle_coast": ("deg", "generated_pressure_angle_coast", "generated_pressure_angle_on_coast_side"),
}
DISPLACEMENT: Names = {
    "offset": ("mm", "deviation_of_offset"),
    "pinion_axial": ("mm", "axial_displacement_pinion"),
    "wheel_axial": ("mm", "axial_displacement_gear"),
    "shaft_angle": ("deg", "deviation_of_shaft_angle"),
}
GEAR: Names = {
    "face_width": ("mm", "face_width"),
    "pitch_angle": ("deg", "pitch_angle"),
    "spiral_angle": ("deg", "mean_spiral_angle"),
    "mean_pitch_diameter": ("mm", "mean_pitch_diameter", "mean_pitch_cone_diameter"),
    "outer_pitch_diameter": ("mm", "outer_pitch_diameter"),
    "mean_cone_distance": ("mm", "mean_cone_distance"),
    "outer_cone_distance": ("mm", "outer_cone_distance"),
    "mean_addendum": ("mm", "mean_addendum"),
    "mean_dedendum": ("mm", "mean_dedendum"),
    "profile_shift": ("none", "profile_shift_coefficient"),
    "thickness_change": ("none", "thickness_modification_coefficient"),
    "mean_normal_thickness": ("mm", "mean_normal_circular_thickness", "mean_normal_circular_tooth_thickness"),
}
# These follow from the above and from the wheel's taper.
DERIVED: Names = {
    "mean_normal_module": ("mm", "mean_normal_module"),
    "face_angle": ("deg", "face_angle"),
    "root_angle": ("deg", "root_angle"),
    "addendum_factor": ("none", "basic_addendum_coefficient", "basic_crown_gear_addendum_factor"),
    "dedendum_factor": ("none", "basic_dedendum_coefficient", "basic_crown_gear_dedendum_factor"),
}
TAPERS: Names = {"addendum_angle": ("deg", "addendum_angle"), "dedendum_angle": ("deg", "dedendum_angle")}
ROUGHNESS = ("mum", "averaged_peak_to_valley_height_flank", "mean_peak_to_valley_roughness_flank_iso_4287_1997")
MATERIAL: Names = {
    "youngs_modulus": ("N / mm^2", "elastic_modulus"),
    "poisson_ratio": ("none", "poisson_ratio"),
}
# Each attribute with its factor: σ_FE is twice σ_Flim. The endurance limits are the names up to version 1.6.
STRENGTHS = {
    "sigma_Hlim": {
        "allowable_stress_number_contact_iso_6336_2016": 1.0,
        "allowable_stress_number_contact_iso_6336_2003": 1.0,
        "allowable_stress_number_for_contact_stress_iso_10300_2014": 1.0,
        "endurance_limit_flank": 1.0,
    },
    "sigma_Flim": {
        "nominal_stress_number_tooth_root_iso_6336_2016": 1.0,
        "nominal_stress_number_tooth_root_iso_6336_2003": 1.0,
        "allowable_stress_number_tooth_root_iso_6336_2016": 0.5,
        "allowable_stress_number_tooth_root_iso_6336_2003": 0.5,
        "allowable_stress_number_bending_iso_10300_2014": 1.0,
        "endurance_limit_root": 1.0,
    },
}
TREATMENT = ("heat_treated_material_type_iso_6336_2019", "heat_treated_material_type_iso_6336_2006")
TREATMENTS: dict[str, Treatment] = {
    "case_hardened_wrought_steel": "case-hardened",
    "flame_or_induction_hardened_steel": "induction-hardened",
    "nitrided_steel": "nitrided",
    "nitrided_through_hardened_steel": "nitrided",
    "through_hardened_wrought_steel": "quenched-and-tempered",
    "through_hardened_cast_steel": "quenched-and-tempered",
    "nodular_cast_iron_perlitic_or_bainitic_structure": "pearlitic-nodular-iron",
    "nodular_cast_iron_ferritic_structure": "ferritic-nodular-iron",
    "grey_cast_iron": "grey-iron",
}
SPEED = ("1 / min", "rotational_speed")
TORQUES, POWER = ("torque", "torque_acting_on_shaft_u", "torque_around_u_axis"), "power"
EFFORTS = {*TORQUES, POWER}
VISCOSITY = ("mm^2 / s", "viscosity_at_40_degree_celsius")
MOTION: Names = {
    "radial_setting": ("mm", "radial_distance"),
    "cradle_angle": ("deg", "center_roll_position"),
    "tilt": ("deg", "cutter_tilt"),
    "swivel": ("deg", "cutter_swivel"),
    "sliding_base": ("mm", "sliding_base"),
    "blank_offset": ("mm", "work_offset"),
    "centre_to_back": ("mm", "machine_center_to_crossing_point"),
    "root_angle": ("deg", "machine_root_angle"),
    "ratio_of_roll": ("none", "ratio_of_roll"),
}
TOOL: Names = {
    "point_radius": ("mm", "blade_point_radius"),
    "blade_angle": ("deg", "blade_pressure_angle"),
    "blade_radius": ("mm", "blade_spheric_radius"),
    "tip_radius": ("mm", "tool_edge_radius_bevel_gear_tool"),
    "protuberance_height": ("mm", "protuberance_height_bevel_gear_tool"),
    "protuberance_angle": ("deg", "protuberance_angle_bevel_gear_tool"),
    "protuberance_radius": ("mm", "protuberance_radius_bevel_gear_tool"),
}
POSE, REFERENCE = ("support_vector", "u_axis_vector", "w_axis_vector"), "reference_component_for_position"
ON_SHAFT, ORIENTATION = "u_coordinate_on_shaft", "bevel_cone_orientation"
# In mm: two statements of one place may differ by this much.
PLACE_TOLERANCE = 0.5
OUTER_DIAMETERS = ("outer_diameter_begin", "outer_diameter_end")
INNER_DIAMETERS = ("inner_diameter_begin", "inner_diameter_end")
FORCES = ("force_u_direction", "force_v_direction", "force_w_direction")
MOMENTS = ("torque_around_v_axis", "torque_around_w_axis")
CONCEPT = "concept_bearing"
CATALOGUE, DETAILED = "rolling_bearing_with_catalog_geometry", "rolling_bearing_with_detailed_geometry"
SIDES = ("u_coordinate_on_shaft_inner_side", "u_coordinate_on_shaft_outer_side")
RADIAL, AXIAL, AXIAL_OF_ROW = "radial_force_absorption", "axial_force_absorption", "axial_force_absorption_of_row"
# Where u grows toward the heel.
CARRIES: dict[str, Carries] = {
    "positive": "outward",
    "negative": "inward",
    "both_directions": "both",
    "no_direction": "none",
}
BEARING_KINDS: dict[str, BearingKind] = {
    "radial_tapered_roller_bearing": "tapered",
    "radial_roller_bearing": "cylindrical",
    "angular_contact_ball_bearing": "angular",
    "radial_grooved_ball_bearing": "deep-groove",
}
SPRING: Names = {
    "radial_stiffness": ("N / m", "radial_stiffness"),
    "axial_stiffness": ("N / m", "axial_stiffness"),
    "tilting_stiffness": ("N mm / rad", "bending_stiffness"),
}
# From N/µm and from N·m/mrad alike.
SPRING_SCALE = 1e6
RINGS: Names = {"bore_diameter": ("mm", "inner_diameter"), "outer_diameter": ("mm", "outer_diameter")}
RATINGS: Names = {
    "dynamic_rating": ("kN", "radial_dynamic_load_rating"),
    "static_rating": ("kN", "radial_static_load_rating"),
}
FACTORS: Names = {"e": ("none", "catalogue_value_e"), "Y": ("none", "axial_factor_y_2")}
GROOVES: Names = {
    "inner_groove": ("mm", "raceway_radius_of_inner_ring"),
    "outer_groove": ("mm", "raceway_radius_of_outer_ring"),
}
CONTACT_ANGLE, PRELOAD = ("deg", "pressure_angle"), ("N", "preload_force")
PITCH_DIAMETER = ("mm", "reference_diameter", "reference_diameter_rolling_bearing")
ELEMENTS = "number_of_rolling_elements"
ELEMENT_DIAMETER, ELEMENT_LENGTH = ("mm", "diameter_of_rolling_element"), ("mm", "length_of_rolling_element")
CONTACT_LENGTHS = ("significant_contact_length_inner_ring", "significant_contact_length_outer_ring")
# In µm. The first is the one that our key means.
RADIAL_CLEARANCES = (
    "operating_radial_bearing_clearance",
    "mounted_radial_bearing_clearance",
    "radial_bearing_clearance",
)
AXIAL_CLEARANCES = ("mounted_axial_bearing_clearance", "operating_axial_bearing_clearance", "axial_bearing_clearance")
MISALIGNMENTS = (
    *("misalignment_in_v_direction", "misalignment_in_w_direction"),
    *("angular_misalignment_around_v_axis", "angular_misalignment_around_w_axis"),
)
# What REXS has no attribute for, as TOML. The standard lets programs add attributes that start with "custom_".
OWN_KEYS, REVERSALS, START_UP = "custom_ltca_keys", "custom_ltca_reversals", "custom_ltca_start_up"
# Repeats the displacements of a case that has a mounting too. If they still agree, no program has computed new ones.
GIVEN = "custom_ltca_given_displacements"
# REXS admits these only above 0, which a blank need not keep to. Such a value is written under OWN_PREFIX.
ABOVE_ZERO = {"mean_addendum", "mean_dedendum", "mean_normal_circular_thickness", "face_angle", "root_angle"}
OWN_PREFIX = "custom_ltca_"


def flank_name(hand: str, curve: Curve) -> str:
    """Seen from the apex with the tooth on top, a right-hand tooth is concave on its right."""
    return "right" if (hand == "right") == (curve == "concave") else "left"
