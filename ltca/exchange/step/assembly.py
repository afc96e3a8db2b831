"""Named solids as the text of a STEP file."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO

from OCP import gp
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.IFSelect import IFSelect_RetDone
from OCP.Message import Message, Message_Gravity
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from ltca.case.models import Role
from ltca.exchange.step.solid import Shape
from ltca.geometry.frames import Frame
from ltca.support.errors import ConvergenceError

_METRES_PER_MM = 1e-3


def step_file(solids: Mapping[Role, Shape], frames: Mapping[Role, Frame]) -> bytes:
    """With `frames`, the solids are the parts of an assembly."""
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, _METRES_PER_MM)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    assembly = _named(shapes.NewShape(), "gear pair") if frames else None
    for role, solid in solids.items():
        if not BRepCheck_Analyzer(solid).IsValid():
            raise ConvergenceError(f"The {role}'s faces do not close to a valid solid. Export STL instead.")
        part = _named(shapes.AddShape(solid, False), role)
        if frames:
            _named(shapes.AddComponent(assembly, part, _location(frames[role])), role)
    shapes.UpdateAssemblies()
    writer, text = STEPCAFControl_Writer(), BytesIO()
    with _silenced():
        if not (writer.Transfer(document) and writer.WriteStream(text) == IFSelect_RetDone):
            raise ConvergenceError("OpenCASCADE could not write the solids. Export STL instead.")
    return text.getvalue()


def _named(label: Shape, name: str) -> Shape:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))
    return label


def _location(frame: Frame) -> TopLoc_Location:
    motion = gp.gp_Trsf()
    motion.SetDisplacement(
        gp.gp_Ax3(), gp.gp_Ax3(gp.gp_Pnt(*frame.origin), gp.gp_Dir(*frame.axis), gp.gp_Dir(*frame.basis[0]))
    )
    return TopLoc_Location(motion)


@contextmanager
def _silenced() -> Iterator[None]:
    """The writer prints statistics to the standard output, where they would spoil --json."""
    levels = [(printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()]
    for printer, _ in levels:
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    try:
        yield
    finally:
        for printer, level in levels:
            printer.SetTraceLevel(level)
