"""Declares the immutable values that the stages hand to each other.

A record is a dataclass that compares, hashes and prints as a frozen one does. It is mypy that refuses an
assignment to its fields. Python compiles six methods for each frozen dataclass whenever its module is loaded,
which would take a tenth of a small station's build. For a record it compiles only `__init__`.

The classes of the public API are frozen dataclasses, since nothing checks the programs that use them.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

_Class = TypeVar("_Class", bound=type)


@overload
def record(cls: _Class, /) -> _Class: ...


@overload
def record(*, kw_only: bool = False, slots: bool = False) -> Callable[[_Class], _Class]: ...


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: Any = None, /, *, kw_only: bool = False, slots: bool = False) -> Any:
    """Makes a class a record. `kw_only` and `slots` mean what they do for a dataclass."""

    def declared(cls: Any) -> Any:
        cls = dataclass(cls, eq=False, repr=False, kw_only=kw_only, slots=slots)
        compared = attrgetter("__class__", *(each.name for each in fields(cls) if each.compare))

        def equals(one: object, other: object) -> Any:
            return compared(one) == compared(other) if type(one) is type(other) else NotImplemented

        def hashed(value: object) -> int:
            return hash(compared(value))

        cls.__eq__ = equals
        cls.__hash__ = hashed
        cls.__repr__ = _printed
        return cls

    return declared if cls is None else declared(cls)


def _printed(value: Any) -> str:
    shown = (f"{each.name}={getattr(value, each.name)!r}" for each in fields(value) if each.repr)
    return f"{type(value).__qualname__}({', '.join(shown)})"
