from strings_game.errors import InputError

__all__ = ["AlgorithmError", "InputError", "WrongModel"]


class WrongModel(InputError):
    """An adversary needs a departure that the model forbids."""


class AlgorithmError(Exception):
    """The algorithm broke a rule, crashed or timed out. `details` holds its own traceback, if any."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details
