"""Finds all the good optima of a black-box function, and follows them while the function changes.

`minimize` and `maximize` own the loop. A `Tracker` leaves it to you. `peaktrack.optuna` has a sampler for Optuna, and
`peaktrack.gest` a generator for libEnsemble, Xopt and their kin.
"""

from importlib import metadata as _metadata

from ._errors import InputError, NoTrialError, PeakTrackError
from ._loop import maximize, minimize
from ._notebook import Page
from ._options import Options
from ._records import Evaluation, Event, Expectation, Forecast, Optimum, Result, Trial
from ._space import Angle, Choice, Int, Levels, Log, Real, Step, Variable
from ._tracker import Tracker

__all__ = [
    "Angle", "Choice", "Evaluation", "Event", "Expectation", "Forecast", "InputError", "Int", "Levels", "Log", "NoTrialError",
    "Optimum", "Options", "Page", "PeakTrackError", "Real", "Result", "Step", "Tracker", "Trial", "Variable", "maximize",
    "minimize",
]

try:
    __version__ = _metadata.version("peaktrack")
except _metadata.PackageNotFoundError:  # Imported from a checkout.
    __version__ = "0+unknown"
