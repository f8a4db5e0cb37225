"""The course's pictures: data in, `Figure` out. None of them uses pyplot or global settings."""

from .results import mode_error_figure, pod_summary, simulation, spectrum
from .style import Picture

__all__ = ["Picture", "mode_error_figure", "pod_summary", "simulation", "spectrum"]
