"""Released names, which now live with their lab."""

from ..labs._error_budget import TargetRun, target_run  # noqa: F401
