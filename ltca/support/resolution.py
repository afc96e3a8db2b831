"""How finely each resolution divides the problem."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MeshDensity:
    """Numbers of elements."""

    per_module: float  # along the tooth
    flank: int
    fillet: int  # even
    layers: int  # from the surface to the tooth's middle
    rim: int


@dataclass(frozen=True)
class Discretisation:
    rolls: int  # positions per pitch
    slices: int  # per contact line
    columns: int  # tiles from toe to heel
    flank_rows: int
    root_rows: int
    mesh: MeshDensity


DISCRETISATIONS = {
    "coarse": Discretisation(12, 16, 32, 16, 12, MeshDensity(0.65, 4, 4, 3, 2)),
    "normal": Discretisation(24, 32, 64, 32, 24, MeshDensity(1.05, 6, 6, 4, 3)),
    "fine": Discretisation(48, 64, 128, 64, 48, MeshDensity(1.5, 8, 10, 5, 4)),
}
