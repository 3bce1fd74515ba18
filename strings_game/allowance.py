"""Limits on work that do not depend on the clock."""

from strings_game.errors import InputError


class TooMuchWork(InputError):
    """An allowance is used up. That says nothing about whether the input is right."""


class Allowance:
    def __init__(self, amount: int, complaint: str) -> None:
        self.left, self.complaint = amount, complaint

    def spend(self, amount: int) -> None:
        self.left -= amount
        if self.left < 0:
            raise TooMuchWork(self.complaint)
