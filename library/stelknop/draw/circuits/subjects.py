"""The subjects of the circuit book, in the order in which the course texts treat them."""

from collections.abc import Iterable

from stelknop.circuits.elements import Circuit
from stelknop.words import Words

# Each subject with the rules of its circuits. Within a subject, the circuits follow the order of these rules.
_SUBJECTS: tuple[tuple[Words, tuple[str, ...]], ...] = (
    (Words("Wisselbediening", "Point machines"), ("MS3", "EL2", "PO2")),
    (Words("Koppelstroom", "Koppelstroom"), ("KS1", "CT5")),
    (Words("Motorstroom", "Motorstroom"), ("MS1",)),
    (Words("Sperstroom en veiligmelding", "Sperstroom and veiligmelding"), ("SP1", "SP2", "VM1", "DT1")),
    (Words("Grendels en sleutelkastjes", "Grendels and sleutelkastjes"), ("LK1", "LK2")),
    (Words("Seinpaalverlichting", "Signal lamps"), ("LK3",)),
    (Words("Isolering van wissels en sporen", "Insulated points and tracks"), ("FR8", "VE9", "EL5")),
    (Words("Geïsoleerde spoorstaven", "Insulated rails"), ("AR4", "DP2", "DP3", "DP5")),
    (Words("Vensters en inductorstroom", "Vensters and inductor current"), ("AR3", "GV2")),
    (Words("Samenwerking van de posten", "Co-operation of the posts"), ("CO2", "CO3", "CO1")),
    (Words("ATB: voedingen en spoorstroomlopen", "ATB: feeds and track circuits"), ("AT12", "AT2")),
    (
        Words("ATB: relais en seinlichten", "ATB: relays and signal lamps"),
        ("AT4", "AT7", "AT8", "AT9", "AT10", "AT11", "AT13", "AT18", "AT19", "AT1"),
    ),
)
_CODELIJNEN = Words("ATB: codelijnen", "ATB: codelijnen")
_CODELIJN_KINDS = ("codelijn", "inschakelsectie", "uitschakelsectie")


def by_subject(circuits: Iterable[Circuit]) -> dict[Words, list[Circuit]]:
    """Returns the circuits of each subject that has any.

    A circuit whose rule belongs to no subject comes last, under the name of its kind.
    """
    of_rule: dict[str, list[Circuit]] = {}
    codelijnen = []
    for circuit in circuits:
        if circuit.kind in _CODELIJN_KINDS:
            codelijnen.append(circuit)
        else:
            of_rule.setdefault(circuit.rule, []).append(circuit)
    found = {}
    for subject, ids in _SUBJECTS:
        if ours := [circuit for id in ids for circuit in of_rule.pop(id, ())]:
            found[subject] = ours
    if codelijnen:
        found[_CODELIJNEN] = codelijnen
    for others in of_rule.values():
        found.setdefault(others[0].kind_words.capitalized(), []).extend(others)
    return found
