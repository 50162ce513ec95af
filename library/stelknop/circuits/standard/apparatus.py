"""The parts that several circuits have contacts of: knobs, arms, blades, track and vensters."""

from stelknop.circuits import names
from stelknop.circuits.kit import Kit

_TRACK = {"rail": "Geïsoleerde spoorstaaf", "point": "Geïsoleerd wissel", "track": "Geïsoleerd spoor"}


def wire(kit: Kit) -> None:
    design = kit.design
    mechanical = design.station.mechanical
    for knob in design.frame.knobs:
        label = f"{'kr' if mechanical else 'kn'} {knob.address}"
        if knob.kind == "signal":
            title = f"{'Krukje' if mechanical else 'Wisselstraatseinknop'} {knob.address} ({knob.name})"
            kit.part(names.knob(knob), "knob", label, title, "FR3", field=knob.field)
        elif knob.kind == "route":
            title = f"{'Krukje' if mechanical else 'Wisselstraatknop'} {knob.address} ({knob.name})"
            kit.part(
                names.knob(knob), "knob", label, title, "CO1", provenance="reconstructed", field=knob.field
            )
        elif knob.unit and knob.unit.motor:
            label = f"{'hd' if mechanical else 'kn'} {knob.address}"
            title = f"{'Wisselhandel' if mechanical else 'Wisselknop'} {knob.address} ({knob.name})"
            kit.part(names.knob(knob), "point knob", label, title, "FR1", field=knob.field)
    for arm in (arm for arm in design.arms if design.post_of_signal(arm.signal) == kit.post):
        kit.part(names.arm(arm.name), "arm", arm.name, f"Seinarm {arm.name}", "KS3")
        if not mechanical:
            kit.part(names.motor(arm.steller), "motor", arm.steller, f"Seinsteller {arm.steller}", "MS1")
    for detector in design.detectors:
        if kit.sites.post_serving(kit.sites.detector(detector)) != kit.post:
            continue
        title = f"{_TRACK.get(detector.kind, 'Sectie')} {detector.name}"
        kit.part(
            names.detector(detector),
            "track",
            detector.name,
            title,
            "FR8" if detector.kind == "point" else "AR4",
            site=kit.sites.detector(detector),
        )
    for venster in (venster for venster in design.instrument.vensters if venster.post == kit.post):
        name, rule, rest = venster.name, venster.rule, int(venster.blocked)
        kit.part(names.venster(name), "venster", name, f"Venster {name}", rule, rest=rest, venster=name)
        kit.part(names.werkcontact(name), "werkcontact", name, f"Werkcontact {name}", rule, venster=name)
        title = f"Afzetcontact {name}"
        kit.part(names.afzetcontact(name), "afzetcontact", name, title, rule, rest=rest, venster=name)
