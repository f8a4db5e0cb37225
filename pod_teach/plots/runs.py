"""Released names, which now live with their labs."""

from ..labs._error_budget import draw as target  # noqa: F401
from ..labs._second_projection import draw as round_off  # noqa: F401
from ..labs._stream_stepper import draw as stream_so_far  # noqa: F401
from ..labs._tolerance_explorer import draw as history  # noqa: F401
from ..labs._tolerance_grid import draw as table_cell  # noqa: F401
from .results import singular_values  # noqa: F401
