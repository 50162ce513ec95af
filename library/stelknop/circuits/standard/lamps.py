"""The lamps of the signals (LK3)."""

from stelknop.catalogue.electrics import LAMP_OHMS
from stelknop.circuits.kit import Kit, any_of, fork
from stelknop.design.signals import announced
from stelknop.station.elements import Signal

_GROUP = 8  # convention: the pictures on one diagram


def wire(kit: Kit) -> None:
    """Signals side by side make one picture, on one fuse. A distant is never on its main signal's."""
    track = kit.design.station.track
    pictures: dict[tuple[object, ...], list[Signal]] = {}
    for signal in track.signals.values():
        main = announced(track, signal) if signal.kind == "distant" else None
        beside_its_main = main is not None and main.x == signal.x
        pictures.setdefault((signal.x, signal.facing, beside_its_main), []).append(signal)
    rungs = []
    for signals in pictures.values():
        pen, name = kit.pen("verlichting", signals[0].name), signals[0].name
        lit = [arm.name for s in signals for arm in kit.design.arms_on.get(s.name, ())]
        lit += [signal.name for signal in signals if signal.name not in kit.design.arms_on]
        lamps = any_of((pen.fitting("lamp", arm, LAMP_OHMS),) for arm in lit)
        pole, fuse, _ = kit.fused(f"licht {name}")
        rungs.append((pole, (fuse, *pen.ending_afield(f"sein {name}", signals[0].x, *lamps)), name))
    for start in range(0, len(rungs), _GROUP):
        group = rungs[start : start + _GROUP]
        title = ", ".join(name for _, _, name in group)
        kit.add("seinpaalverlichting", title, "LK3", (group[0][0], *fork(chain for _, chain, _ in group)))
