"""What a user asks of a construction, and how it declines."""

from dataclasses import dataclass
from fractions import Fraction

from adversary.algorithms import AlgorithmSpec
from adversary.errors import InputError
from strings_game.plan import default_epsilon

MAX_K = 1000


class WrongBudget(InputError):
    """The construction does not exist for this k."""


@dataclass(frozen=True)
class Request:
    """For a registered construction, `model` is its own or a weaker one. Else it is the user's, if any."""

    name: str
    k: int | None
    epsilon: Fraction | None
    copies: int
    size: int | None
    algorithm: AlgorithmSpec
    max_events: int
    model: str | None = None

    def epsilon_for(self, bound: Fraction) -> Fraction:
        return self.epsilon or default_epsilon(bound)
