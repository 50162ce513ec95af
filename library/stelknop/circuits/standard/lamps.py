"""The lamps of the signals (LK3)."""

from stelknop.catalogue.electrics import LAMP_OHMS
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import Kit, fork
from stelknop.design.model import Design
from stelknop.design.signals import announced
from stelknop.station.elements import Signal
from stelknop.words import Words

_GROUP = 8  # convention: the pictures on one diagram


def wire(kit: Kit) -> None:
    """Signals side by side make one picture, on one fuse. A distant is never on its main signal's."""
    track = kit.design.station.track
    pictures: dict[tuple[object, ...], list[Signal]] = {}
    automatic = kit.design.atb.automatic if kit.design.atb else ()  # Their lamps are part of the ATB.
    for signal in (signal for signal in track.signals.values() if signal.name not in automatic):
        if kit.design.post_of_signal(signal.name) != kit.post:
            continue
        main = announced(track, signal) if signal.kind == "distant" else None
        beside_its_main = main is not None and main.x == signal.x
        pictures.setdefault((signal.x, signal.facing, beside_its_main), []).append(signal)
    rungs: dict[str, Chain] = {}
    shown: dict[str, str] = {}
    for signals in sorted(pictures.values(), key=lambda signals: signals[0].x):
        pen, name = kit.pen("verlichting", signals[0].name), signals[0].name
        lamps = fork(
            (pen.fitting("lamp", lit, LAMP_OHMS, site=kit.sites.signal(signal.name)), kit.back())
            for signal in signals
            for lit in _lit(kit.design, signal)
        )
        _, fuse, _ = kit.fused(Words(f"licht {name}", f"lamp {name}"))
        rungs[name] = (fuse, *lamps)
        shown[name] = ", ".join(signal.name for signal in signals)
    named = list(rungs)
    for start in range(0, len(named), _GROUP):
        group = named[start : start + _GROUP]
        of = ", ".join(shown[name] for name in group)
        kit.add(
            Words("seinpaalverlichting", "signal lamps"),
            of,
            "LK3",
            (kit.control, *fork(rungs[n] for n in group)),
        )


def _lit(design: Design, signal: Signal) -> list[str]:
    """Returns the names of a signal's lamps: one for each arm, or its own if it has no arm."""
    return [arm.name for arm in design.arms_on.get(signal.name, ())] or [signal.name]
