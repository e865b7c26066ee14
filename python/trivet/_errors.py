"""The exceptions."""


class TrivetError(Exception):
    """The base of all errors of this package."""


class InputError(TrivetError, ValueError):
    """A system, an answer, an option or a run folder is refused."""


class NoRootListError(TrivetError):
    """The solutions are no list of roots: they are infinitely many, or depend on parameters."""


class UnsolvedError(TrivetError):
    """The solver ended without a whole answer."""


class TimeLimitError(UnsolvedError, TimeoutError):
    """There was no answer within `timeout`."""


class MemoryLimitError(UnsolvedError):
    """There was no answer within `memory`."""


class ProgramError(TrivetError):
    """The program is missing or crashed, or its parts contradict each other."""
