"""Released names, which now live with their lab."""

from ..labs._closing_gap import Mixing, mixing  # noqa: F401
