"""Puts the ATB relays and codetransmitters in their cabinets, and gives each its supply."""

from collections.abc import Callable
from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import RELAY
from stelknop.catalogue.provenance import Provenance
from stelknop.circuits import names as frame_names
from stelknop.circuits.atb import names
from stelknop.circuits.atb.cabinets import battery, mains, neutral
from stelknop.circuits.elements import Chain, Contact, Parallel, Pole, leaves
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, Pen, fork
from stelknop.circuits.sites import Site, SiteKind

_GROUP = 3  # convention: the relays on one fuse and one diagram

# The diagrams in their order, each with its rule.
_KINDS = {
    "herhaling spoorrelais": "AT4",
    "wisselrelais": "AT11",
    "rijwegrelais": "AT11",
    "seinrelais": "AT4",
    "overwegrelais": "AT9",
    "lusrelais": "AT10",
    "omschakelrelais": "AT13",
    "herhaling in een andere kast": "AT19",
}


def _provenance(kind: str) -> Provenance:
    return "convention" if _KINDS[kind] == "AT19" else "reconstructed"


class _Rung(NamedTuple):
    """The chain that works the relay with this label."""

    label: str
    chain: Chain


class Shelves:
    """Collects the rungs, and makes a diagram of those of one kind that have one supply."""

    def __init__(self, kit: Kit) -> None:
        self._kit = kit
        self._rungs: dict[str, dict[Pole, list[_Rung]]] = {kind: {} for kind in _KINDS}
        self._repeaters: dict[PartId, dict[Site, PartId]] = {}
        self._transmitters: dict[Site, list[PartId]] = {}

    def relay(
        self,
        id: PartId,
        kind: str,
        label: str,
        title: str,
        cabinet: Site,
        feed: Callable[[Pen], Chain],
        *,
        rest: bool = False,
    ) -> PartId:
        """Adds a relay unless it is there already. `feed` makes the contacts that lead to its coil."""
        kit = self._kit
        if id not in kit.parts:
            kit.part(
                id, "relay", label, title, _KINDS[kind], provenance=_provenance(kind), rest=rest, site=cabinet
            )
            pen = kit.pen("atb", id)
            contacts = feed(pen)
            supply = self._supply(contacts, cabinet)
            chain = *contacts, pen.coil(id, RELAY), kit.back(supply)
            self._rungs[kind].setdefault(supply, []).append(_Rung(label, chain))
        return id

    def repeater(self, relay: PartId, cabinet: Site) -> PartId:
        """Returns the relay in this cabinet that follows one in another."""
        original, known = self._kit.parts[relay], self._repeaters.setdefault(relay, {})
        if cabinet not in known:
            number = len(known) + 1
            known[cabinet] = self.relay(
                frame_names.repeater(relay, number),
                "herhaling in een andere kast",
                f"{original.label} h{number}",
                f"Herhalingsrelais {number} van {original.title}",
                cabinet,
                lambda pen: (pen.up(relay),),
                rest=bool(original.rest),
            )
        return known[cabinet]

    def _supply(self, contacts: Chain, cabinet: Site) -> Pole:
        """A line relay is fed where its first contact is, so that a short in its cable cannot pick it up.

        A relay with several branches is fed in its own cabinet, unless the first comes from the frame.
        """
        parts = self._kit.parts
        site = next(
            (parts[item.part].site for item in leaves(contacts) if isinstance(item, Contact)), cabinet
        )
        while site.kind not in (SiteKind.CABINET, SiteKind.POST) and site.via is not None:
            site = site.via
        if site.kind is not SiteKind.CABINET:
            return self._kit.at(self._kit.sites.post_serving(site)).control
        return battery(cabinet if any(isinstance(item, Parallel) for item in contacts) else site)

    def transmitter(self, code: int, at: str, cabinet: Site) -> PartId:
        """Returns the codetransmitter that is named after `at`, in this cabinet."""
        kit = self._kit
        id = names.transmitter(code, at)
        if id in kit.parts and kit.parts[id].site != cabinet:
            return self.transmitter(code, f"{at}'", cabinet)
        if id not in kit.parts:
            label, title = f"CT {code} ({at})", f"Codetransmitter {code} bij {at}"
            kit.part(id, "transmitter", label, title, "AT1", code=code, site=cabinet)
            self._transmitters.setdefault(cabinet, []).append(id)
        return id

    def finish(self) -> None:
        """Adds the diagrams."""
        for kind, of_supply in self._rungs.items():
            for supply, rungs in of_supply.items():
                for start in range(0, len(rungs), _GROUP):
                    self._add_relays(kind, supply, rungs[start : start + _GROUP])
        for cabinet in sorted(self._transmitters, key=lambda cabinet: cabinet.x):
            rungs_of_cabinet = (self._transmitter_rung(id, cabinet) for id in self._transmitters[cabinet])
            self._kit.add("codetransmitters", cabinet.name, "AT1", (mains(cabinet), *fork(rungs_of_cabinet)))

    def _add_relays(self, kind: str, supply: Pole, rungs: list[_Rung]) -> None:
        fused = self._kit.fused(f"ATB {rungs[0].label}", supply)
        title = ", ".join(rung.label for rung in rungs)
        rung = *fused, *fork(rung.chain for rung in rungs)
        self._kit.add(kind, title, _KINDS[kind], rung, provenance=_provenance(kind))

    def _transmitter_rung(self, id: PartId, cabinet: Site) -> Chain:
        pen = self._kit.pen("atb", id)
        fuse = pen.fitting("fuse", self._kit.parts[id].label, atb.PRIMARY_FUSE)
        return fuse, pen.coil(id, atb.TRANSMITTER), neutral(cabinet)
