"""A gear as a solid of OpenCASCADE: B-spline teeth between the cones of toe and heel, on a plain rim.

Every edge is made once and shared by its two faces, so nothing has to be sewn.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan2, cos, hypot, pi, sin
from typing import Any

import numpy as np
from OCP import Geom, Geom2d, collections, gp
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeVertex
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Wire

from ltca.exchange.step.patches import DEGREE, EDGE_TOLERANCE, Patch
from ltca.geometry.blank import MemberBlank
from ltca.support.arrays import Floats

# OpenCASCADE's bindings have no types.
Shape = Any
Edge = Any
Surface = Any
_BUILDER = BRep_Builder()
# Rad. A cone that is nearer to a plane or a cylinder is written as one.
_FLAT = 1e-8


@dataclass(frozen=True)
class _Ring:
    """Edges once around the axis, toward growing angle, each with its course as a B-spline of height and angle."""

    distance: float
    edges: list[Edge]
    courses: list[tuple[Floats, Floats]]  # knots, and poles (·, 2)


def solid_of(member: MemberBlank, patches: Sequence[Patch], rim: Floats, shift: float) -> Shape:
    """`rim` has the body's lowest heights at toe and heel. The solid is moved by `shift` along its axis."""
    faces, toe, heel = _teeth(member, patches, shift)
    toe_angle, heel_angle = (ring.courses[0][1][0, 1] for ring in (toe, heel))
    # The inner face's seam lies opposite those of the two ends.
    seam = (toe_angle + heel_angle) / 2 + pi * (cos((heel_angle - toe_angle) / 2) > 0)
    body = _Body(member, shift)
    inner_toe = body.circle(toe.distance, rim[0], toe_angle, seam)
    inner_heel = body.circle(heel.distance, rim[1], heel_angle, seam)
    faces += [
        body.face(heel, inner_heel),
        body.face(_from_second_edge(inner_heel), _from_second_edge(inner_toe)),
        body.face(inner_toe, toe),
    ]
    shell, solid = TopoDS_Shell(), TopoDS_Solid()
    _BUILDER.MakeShell(shell)
    for face in faces:
        _BUILDER.Add(shell, face)
    shell.Closed(True)
    _BUILDER.MakeSolid(solid)
    _BUILDER.Add(solid, shell)
    return solid


def _teeth(member: MemberBlank, patches: Sequence[Patch], shift: float) -> tuple[list[Shape], _Ring, _Ring]:
    """Their faces, and their edges at toe and heel."""
    ends = member.inner_cone_distance, member.outer_cone_distance
    shapes, surfaces, rings = [_surface(each, shift) for each in patches], [], [_Ring(each, [], []) for each in ends]
    for angle in np.linspace(0, 2 * pi, member.teeth, endpoint=False):
        surfaces += [each.Rotated(gp.gp.OZ_s(), angle) for each in shapes]
        for end, ring in enumerate(rings):
            ring.courses.extend((each.knots[0], each.ends[:, end] + [0, angle]) for each in patches)
    corners = [[_vertex(surface.Value(0.0, end)) for end in ends] for surface in surfaces]
    lengthwise = [_edge(surface.UIso(0.0), *own) for surface, own in zip(surfaces, corners, strict=True)]
    faces = []
    for index, surface in enumerate(surfaces):
        following = (index + 1) % len(surfaces)
        face = _face(surface)
        for end, ring in enumerate(rings):
            ring.edges.append(_edge(surface.VIso(ring.distance), corners[index][end], corners[following][end]))
            _BUILDER.UpdateEdge(ring.edges[-1], _line((0, ring.distance), (1, 0)), face, EDGE_TOLERANCE)
        for share, edge in enumerate((lengthwise[index], lengthwise[following])):
            _BUILDER.UpdateEdge(edge, _line((share, 0), (0, 1)), face, EDGE_TOLERANCE)
        toe, heel = (ring.edges[-1] for ring in rings)
        _bound(face, [toe, lengthwise[following], heel.Reversed(), lengthwise[index].Reversed()])
        faces.append(face)
    return faces, rings[0], rings[1]


@dataclass(frozen=True)
class _Body:
    member: MemberBlank
    shift: float

    def circle(self, distance: float, height: float, start: float, split: float) -> _Ring:
        """Two arcs, from the angle `start`."""
        radius, axial = self._meridian(distance, height)
        circle = Geom.Geom_Circle(_frame(axial).Ax2(), radius)
        angles = [start, start + (split - start) % (2 * pi), start + 2 * pi]
        vertices, ring = [_vertex(circle.Value(each)) for each in angles[:2]], _Ring(distance, [], [])
        for first, last, ends in zip(angles, angles[1:], (vertices, vertices[::-1]), strict=False):
            arc = Geom.Geom_TrimmedCurve(circle.Rotated(gp.gp.OZ_s(), first), 0, last - first)
            ring.edges.append(_edge(arc, *ends))
            poles = np.linspace([height, first], [height, last], DEGREE + 1)
            ring.courses.append((np.repeat([0, last - first], DEGREE + 1), poles))
        return ring

    def face(self, first: _Ring, second: _Ring) -> Shape:
        """The plane, cylinder or cone between two rings that start at the same angle, give or take whole turns."""
        starts = [self._meridian(ring.distance, ring.courses[0][1][0, 0]) for ring in (first, second)]
        (radius, axial), (wider, further) = starts[0], starts[1] - starts[0]
        length, backward = hypot(wider, further), [edge.Reversed() for edge in reversed(second.edges)]
        if abs(further) < _FLAT * length:
            face = _face(Geom.Geom_Plane(gp.gp_Pnt(0, 0, axial), gp.gp_Dir(0, 0, -wider)))
            _bound(face, first.edges)
            _bound(face, backward)
            return face
        if further < 0:
            return self.face(second, first).Reversed()
        slope = atan2(wider, further)
        face = _face(
            Geom.Geom_ConicalSurface(_frame(axial), slope, radius)
            if abs(slope) > _FLAT
            else Geom.Geom_CylindricalSurface(_frame(axial), radius)
        )
        angle = first.courses[0][1][0, 1] % (2 * pi)
        for ring in (first, second):
            for edge, (knots, poles) in zip(ring.edges, ring.courses, strict=True):
                way = (self._meridian(ring.distance, poles[:, 0]).T - starts[0]) @ [sin(slope), cos(slope)]
                course = np.column_stack([poles[:, 1] - ring.courses[0][1][0, 1] + angle, way])
                _BUILDER.UpdateEdge(edge, _plane_curve(knots, course), face, EDGE_TOLERANCE)
        seam = BRepBuilderAPI_MakeEdge(*(TopExp.FirstVertex_s(ring.edges[0]) for ring in (first, second))).Edge()
        _BUILDER.UpdateEdge(seam, _line((angle + 2 * pi, 0), (0, 1)), _line((angle, 0), (0, 1)), face, EDGE_TOLERANCE)
        _bound(face, [*first.edges, seam, *backward, seam.Reversed()])
        return face

    def _meridian(self, distance: float, height: Any) -> Floats:
        """Radius and place along the axis."""
        return np.array([self.member.radius(distance, height), self.member.axial(distance, height) + self.shift])


def _from_second_edge(circle: _Ring) -> _Ring:
    (knots, poles), second = circle.courses
    return _Ring(circle.distance, circle.edges[::-1], [second, (knots, poles + np.array([0, 2 * pi]))])


def _surface(patch: Patch, shift: float) -> Surface:
    rows, columns = patch.poles.shape[:2]
    poles = collections.Array2_gp_Pnt(1, rows, 1, columns)
    for row, column in np.ndindex(rows, columns):
        x, y, z = patch.poles[row, column]
        poles.SetValue(row + 1, column + 1, gp.gp_Pnt(x, y, z + shift))
    (across, across_counts), (along, along_counts) = map(_knots, patch.knots)
    return Geom.Geom_BSplineSurface(poles, across, along, across_counts, along_counts, DEGREE, DEGREE)


def _plane_curve(knots: Floats, poles: Floats) -> Any:
    points = _array(collections.Array1_gp_Pnt2d, [gp.gp_Pnt2d(*each) for each in poles.tolist()])
    return Geom2d.Geom2d_BSplineCurve(points, *_knots(knots), DEGREE)


def _knots(repeated: Floats) -> tuple[Any, Any]:
    knots, counts = np.unique(repeated, return_counts=True)
    return _array(collections.Array1_double, knots.tolist()), _array(collections.Array1_int, counts.tolist())


def _array(kind: Any, values: list[Any]) -> Any:
    array = kind(1, len(values))
    for number, value in enumerate(values, 1):
        array.SetValue(number, value)
    return array


def _frame(axial: float) -> Any:
    return gp.gp_Ax3(gp.gp_Pnt(0, 0, axial), gp.gp.DZ_s(), gp.gp.DX_s())


def _line(start: tuple[float, float], direction: tuple[float, float]) -> Any:
    return Geom2d.Geom2d_Line(gp.gp_Pnt2d(*start), gp.gp_Dir2d(*direction))


def _vertex(point: Any) -> Shape:
    vertex = BRepBuilderAPI_MakeVertex(point).Vertex()
    _BUILDER.UpdateVertex(vertex, EDGE_TOLERANCE)
    return vertex


def _edge(curve: Any, start: Shape, end: Shape) -> Edge:
    return BRepBuilderAPI_MakeEdge(curve, start, end, curve.FirstParameter(), curve.LastParameter()).Edge()


def _face(surface: Surface) -> Shape:
    face = TopoDS_Face()
    _BUILDER.MakeFace(face, surface, EDGE_TOLERANCE)
    return face


def _bound(face: Shape, edges: Sequence[Edge]) -> None:
    wire = TopoDS_Wire()
    _BUILDER.MakeWire(wire)
    for edge in edges:
        _BUILDER.Add(wire, edge)
    _BUILDER.Add(face, wire)
