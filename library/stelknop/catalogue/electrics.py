"""Voltages, magnets and fuses, each with its provenance."""

from typing import Final, NamedTuple

from stelknop.catalogue.provenance import Provenance
from stelknop.words import Words


class Winding(NamedTuple):
    """A coil as it is ordered. `provenance` is that of its type and its resistance.

    `least` is the current in ampères below which it must not be fed, under `rule`. The texts give fewer of
    those than resistances, so it has a provenance of its own.
    """

    name: Words
    ohms: float
    provenance: Provenance
    least: float = 0.0
    rule: str = ""
    least_provenance: Provenance = "convention"

    @property
    def type(self) -> str:
        """Its Dutch name."""
        return self.name.nl


CONTROL_VOLTS: Final = 34  # documented (SP2)
MOTOR_VOLTS: Final = 136  # convention: the texts name it only for the sperstroom (MS1, SP2)
RAIL_AC_VOLTS: Final = 110  # documented (EL5)
TRACK_VOLTS: Final = 12  # convention: behind the transformer of an AC track circuit
MAINS_VOLTS: Final = 220  # convention
INDUCTOR_VOLTS: Final = 60  # convention

CONTROL_FUSE: Final = 4  # documented (KS2, VM1)
MOTOR_FUSE: Final = 10  # documented (MS1)

KOPPELMAGNEET: Final = Winding(Words.alike("koppelmagneet"), 100, "documented", 0.225, "KS3", "documented")
H_MAGNET: Final = Winding(Words.alike("H-magneet"), 18, "documented", 0.225, "KS3")
A_MAGNET: Final = Winding(Words.alike("A-magneet"), 670, "documented", 0.04, "VM1")
C_MAGNET: Final = Winding(Words.alike("C-magneet"), 225, "documented", 0.11, "SP2")
# The text asks for 70 V over the rotor and a field winding.
MOTOR: Final = Winding(Words("seinsteller", "signal motor"), 6, "documented", 70 / 6, "MS2", "documented")
DC_VENSTER: Final = Winding(Words.alike("gelijkstroomvenster"), 26, "documented", 0.07, "GV4", "documented")
AC_VENSTER: Final = Winding(Words("wisselstroomvenster", "AC venster"), 60, "convention")
RELAY: Final = Winding(Words("relais", "relay"), 500, "convention")
POWER_RELAY: Final = Winding(Words("sterkstroomrelais", "power relay"), 1000, "convention")
MOTORRELAIS: Final = Winding(Words.alike("motorrelais"), 1000, "convention")
TRACK_RELAY: Final = Winding(Words("spoorstaafrelais", "track relay"), 50, "convention", 0.1, "AR4")
MOTORRELAIS_TRACK: Final = Winding(
    Words.alike("motorrelais"), 50, "convention", 0.1, "EL4"
)  # the winding on the rails
WEKKERRELAIS: Final = Winding(Words.alike("K-magneet"), 7.7, "documented")  # SP2
POINT_MOTOR: Final = Winding(Words("wisselsteller", "point motor"), 30, "convention", 3.0, "MS3")

BELL_OHMS: Final = 100  # convention
DC_LIMITING_RESISTOR: Final = 100  # convention
AC_LIMITING_RESISTOR: Final = 10  # convention
OLD_SPER_RESISTOR: Final = 600  # documented (SP2)
VENSTER_RESISTOR: Final = 330  # convention
LAMP_OHMS: Final = 120  # convention
COPPER: Final = 0.0175  # ohms for a metre of 1 mm²

# Cables; all convention.
CABLE_SIZES: Final = (2, 4, 7, 10, 14, 19, 24, 30, 37, 48, 61)  # the cores of those in stock
SPARE_CORES: Final = 0.1  # for each core in use, and so at least one
SHORTEST_CABLE: Final = 10  # metres, between places at one kilometre
