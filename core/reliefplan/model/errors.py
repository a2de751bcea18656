"""Errors whose message is written for the planner."""


class ReliefplanError(Exception):
    """The message is plain text that names the cause and the cure."""


class InputError(ReliefplanError, ValueError):
    """A file or a setting cannot be used."""


class NoPlanError(ReliefplanError):
    """The input is sound, but no plan fits. The message says what would."""
