"""Tells a search which relays can move after a step. It meets the same steps again and again."""

from typing import NamedTuple

from stelknop.verify.machine.machine import Machine


class _Ripple(NamedTuple):
    """The `relays` that one change may stir. `due` has those that can then move, by the bits they `read`."""

    relays: frozenset[int]
    read: int
    due: dict[int, frozenset[int]]


class Ripples:
    """A relay's move is given by its number in `Machine.moving`. Blades are left out."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._known: dict[tuple[int, int, int], _Ripple] = {}

    def pending_after(self, pending: frozenset[int], before: int, after: int) -> frozenset[int]:
        """Returns the moves that are due in the state `after`, given those that were due `before`."""
        changed = before ^ after
        key = changed, changed & after, changed.bit_length()  # Powers of two hash badly by themselves.
        ripple = self._known.get(key)
        if ripple is None:
            ripple = self._known[key] = self._ripple(before, after)
        relays, read, known = ripple
        due = known.get(after & read)
        if due is None:
            is_due = self._machine.due
            due = known[after & read] = frozenset([number for number in relays if is_due[number](after)])
        return pending - relays | due

    def _ripple(self, before: int, after: int) -> _Ripple:
        machine = self._machine
        relays = frozenset(n for n in machine.stirred(before, after).either if n < machine.relay_count)
        read = 0
        for number in relays:
            read |= machine.reads[number]
        return _Ripple(relays, read, {})
