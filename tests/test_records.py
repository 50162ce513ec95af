"""A record compares, hashes and prints as a frozen dataclass does."""

from dataclasses import field, is_dataclass, replace

import pytest

import stelknop
from stelknop.records import record


@record
class Joint:
    name: str
    km: float = 0.0
    line: int = field(default=0, compare=False, repr=False)


@record
class InsulatedJoint(Joint):
    pass


@record
class Nothing:
    pass


@record(kw_only=True, slots=True)
class Buffer:
    name: str


def test_records_with_the_same_fields_are_one_value():
    assert Joint("L1", 1.5) == Joint("L1", 1.5)
    assert len({Joint("L1", 1.5), Joint("L1", 1.5), Joint("L1", 2.5), Joint("L2", 1.5)}) == 3
    assert Nothing() == Nothing()


def test_a_field_can_be_left_out_of_the_comparison():
    assert len({Joint("L1", line=3), Joint("L1", line=4)}) == 1


def test_a_record_equals_nothing_of_another_class():
    assert Joint("L1") != InsulatedJoint("L1")
    assert Joint("L1") != ("L1", 0.0)


def test_a_record_prints_its_fields():
    assert repr(Joint("L1", 1.5, 7)) == "Joint(name='L1', km=1.5)"


def test_a_record_takes_the_options_of_a_dataclass():
    assert replace(Buffer(name="J1"), name="J2") == Buffer(name="J2")
    assert not hasattr(Buffer(name="J1"), "__dict__")
    with pytest.raises(TypeError):
        Buffer("J1")


def test_the_public_dataclasses_are_frozen_when_a_program_runs():
    public = [getattr(stelknop, name) for name in stelknop.__all__]
    classes = [each for each in public if is_dataclass(each)]
    assert stelknop.Finding in classes
    assert [each.__name__ for each in classes if not each.__dataclass_params__.frozen] == []
