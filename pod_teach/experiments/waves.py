"""Released names, which now live with their lab."""

from ..labs._wave_player import Rebuilt, rebuild  # noqa: F401
