"""What can go wrong."""


class PreheatError(Exception):
    """The base of every error from Preheat."""


class NotInstalledError(PreheatError):
    """Java or Preheat itself is missing. The message says what to install."""


class RequestError(PreheatError, ValueError):
    """Preheat refused a study, a history or a request. A study that is open stays usable."""


class SpaceUsedUpError(RequestError):
    """Every point of a finite space has been tried, or is pending."""


class ProcessError(PreheatError):
    """The Java process has ended. Every result whose `tell` returned is in the store."""
