"""The parts that several circuits have contacts of: knobs, arms, blades, track and vensters."""

from stelknop.circuits import names
from stelknop.circuits.kit import Kit
from stelknop.words import Words

_TRACK = {
    "rail": Words("Geïsoleerde spoorstaaf", "Insulated rail"),
    "point": Words("Geïsoleerd wissel", "Insulated point"),
    "track": Words("Geïsoleerd spoor", "Insulated track"),
    "section": Words("Sectie", "Section"),
}
_KRUKJE = Words.alike("Krukje")


def wire(kit: Kit) -> None:
    design = kit.design
    mechanical = design.station.mechanical
    for knob in design.frame.knobs:
        label = f"{'kr' if mechanical else 'kn'} {knob.address}"
        which = f" {knob.address} ({knob.name})"
        if knob.kind == "signal":
            title = (_KRUKJE if mechanical else Words("Wisselstraatseinknop", "Signal knob")) + which
            kit.part(names.knob(knob), "knob", label, title, "FR3", field=knob.field)
        elif knob.kind == "route":
            title = (_KRUKJE if mechanical else Words("Wisselstraatknop", "Route knob")) + which
            kit.part(
                names.knob(knob), "knob", label, title, "CO1", provenance="reconstructed", field=knob.field
            )
        elif knob.unit and knob.unit.motor:
            label = f"{'hd' if mechanical else 'kn'} {knob.address}"
            word = Words("Wisselhandel", "Point lever") if mechanical else Words("Wisselknop", "Point knob")
            title = word + which
            kit.part(names.knob(knob), "point knob", label, title, "FR1", field=knob.field)
    for arm in (arm for arm in design.arms if design.post_of_signal(arm.signal) == kit.post):
        kit.part(
            names.arm(arm.name),
            "arm",
            arm.name,
            Words(f"Seinarm {arm.name}", f"Signal arm {arm.name}"),
            "KS3",
        )
        if not mechanical:
            kit.part(
                names.motor(arm.steller),
                "motor",
                arm.steller,
                Words(f"Seinsteller {arm.steller}", f"Signal motor {arm.steller}"),
                "MS1",
            )
    for detector in design.detectors:
        if kit.sites.post_serving(kit.sites.detector(detector)) != kit.post:
            continue
        title = _TRACK[detector.kind] + f" {detector.name}"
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
        title = Words.alike(f"Afzetcontact {name}")
        kit.part(names.afzetcontact(name), "afzetcontact", name, title, rule, rest=rest, venster=name)
