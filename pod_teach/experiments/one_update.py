"""Released names, which now live with their labs."""

from ..labs._core import Core, core  # noqa: F401
from ..labs._new_column import column_at  # noqa: F401
from ..labs._two_truncations import TruncationCosts, truncation_costs  # noqa: F401
