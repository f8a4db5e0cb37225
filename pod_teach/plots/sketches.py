"""Released names, which now live with their labs."""

from ..labs._closing_gap import draw as closing_gap  # noqa: F401
from ..labs._new_column import draw as new_column  # noqa: F401
from ..labs._two_truncations import draw as truncations  # noqa: F401
from ..labs._vanishing_p import draw as vanishing_p  # noqa: F401
