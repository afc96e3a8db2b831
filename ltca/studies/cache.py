"""Influence coefficients on disk, under a key of everything that they depend on."""

import hashlib
import io
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path

import h5py

import ltca.elasticity
from ltca.case.materials import Material
from ltca.case.models import SIDES, Side
from ltca.elasticity.influence import Influence, influence_coefficients
from ltca.elasticity.tooth_mesh import ToothMesh
from ltca.support.files import cache_folder, written_whole

_DIGEST_BYTES = 32


def cached_influence(
    mesh: ToothMesh, teeth: int, neighbours: int, material: Material, warn: Callable[[str], None]
) -> dict[Side, Influence]:
    """Read the coefficients, or compute and store them. A damaged entry is replaced."""
    key = _key(mesh, teeth, neighbours, material)
    path = cache_folder() / "influence" / f"{key}.h5"
    if (stored := _read(path, key)) is not None:
        return stored
    influence = influence_coefficients(mesh, teeth, neighbours, material)
    try:
        _write(path, key, influence)
    except OSError as error:
        warn(f"The cache cannot be written ({error.strerror}). Set LTCA_CACHE to a folder that can.")
    return influence


def _key(mesh: ToothMesh, teeth: int, neighbours: int, material: Material) -> str:
    # The mesh stands for blank, tool, rim and resolution; the source for the method.
    digest = hashlib.sha256(repr((teeth, neighbours, material.youngs_modulus, material.poisson_ratio)).encode())
    digest.update((mesh.nodes.round(7) + 0.0).tobytes())
    digest.update(mesh.elements.tobytes() + mesh.flank["drive"].tobytes())
    for source in sorted(Path(ltca.elasticity.__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:32]


def _digest(key: str, content: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(content)
    return digest.digest()


def _read(path: Path, key: str) -> dict[Side, Influence] | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    # Checked before HDF5 sees it: the library can crash or hang on damaged structure.
    if content[:_DIGEST_BYTES] != _digest(key, memoryview(content)[_DIGEST_BYTES:]):
        return None
    with h5py.File(io.BytesIO(content), "r") as file:
        return {side: Influence(**{name: data[()] for name, data in file[side].items()}) for side in SIDES}


def _write(path: Path, key: str, influence: dict[Side, Influence]) -> None:
    buffer = io.BytesIO()
    # HDF5 leaves the user block at the file's start to us; it holds the checksum.
    with h5py.File(buffer, "w", userblock_size=512) as file:
        for side in SIDES:
            for field in fields(Influence):
                file[f"{side}/{field.name}"] = getattr(influence[side], field.name)
    content = buffer.getbuffer()
    content[:_DIGEST_BYTES] = _digest(key, content[_DIGEST_BYTES:])
    path.parent.mkdir(parents=True, exist_ok=True)
    with written_whole(path) as scratch:
        scratch.write_bytes(content)
