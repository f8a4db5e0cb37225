"""Released names, which now live with their lab."""

from ..labs._graded_mesh import MeshModes, mesh_modes  # noqa: F401
