"""The package's exceptions."""


class PeakTrackError(Exception):
    """The base of this package's errors. By itself it says that the tool is missing, has failed or is closed."""


class InputError(PeakTrackError, ValueError):
    """An option, a point or a value was refused. A tracker goes on as if it had not been given."""


class NoTrialError(PeakTrackError):
    """`ask` has no trial: the budget is spent, or the next points depend on values that are not told yet."""
