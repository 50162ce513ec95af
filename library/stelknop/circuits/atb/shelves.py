"""Puts the ATB relays and codetransmitters in their cabinets, and gives each its supply."""

from collections.abc import Callable
from enum import Enum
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
from stelknop.words import Words

_GROUP = 3  # convention: the relays on one fuse and one diagram


class Duty(Enum):
    """What a relay is for. Each has diagrams of its own, in this order, with a name and a rule."""

    TRACK_REPEATER = Words("herhaling spoorrelais", "track repeaters"), "AT4"
    POINT = Words("wisselrelais", "point relays"), "AT11"
    ROUTE = Words("rijwegrelais", "route relays"), "AT11"
    SIGNAL = Words("seinrelais", "signal relays"), "AT4"
    CROSSING = Words("overwegrelais", "crossing relays"), "AT9"
    LOOP = Words("lusrelais", "loop relays"), "AT10"
    CHANGE_OVER = Words("omschakelrelais", "change-over relays"), "AT13"
    REPEATER = Words("herhaling in een andere kast", "repeaters in another cabinet"), "AT19"

    def __init__(self, words: Words, rule: str) -> None:
        self.words = words
        self.rule = rule

    @property
    def provenance(self) -> Provenance:
        return "convention" if self is Duty.REPEATER else "reconstructed"


class _Rung(NamedTuple):
    """The chain that works the relay with this label."""

    label: Words
    chain: Chain


class Shelves:
    """Collects the rungs, and makes a diagram of those of one kind that have one supply."""

    def __init__(self, kit: Kit) -> None:
        self._kit = kit
        self._rungs: dict[Duty, dict[Pole, list[_Rung]]] = {duty: {} for duty in Duty}
        self._repeaters: dict[PartId, dict[Site, PartId]] = {}
        self._transmitters: dict[Site, list[PartId]] = {}

    def relay(
        self,
        id: PartId,
        duty: Duty,
        label: Words | str,
        title: Words,
        cabinet: Site,
        feed: Callable[[Pen], Chain],
        *,
        rest: bool = False,
    ) -> PartId:
        """Adds a relay unless it is there already. `feed` makes the contacts that lead to its coil."""
        kit = self._kit
        if id not in kit.parts:
            kit.part(
                id, "relay", label, title, duty.rule, provenance=duty.provenance, rest=rest, site=cabinet
            )
            pen = kit.pen("atb", id)
            contacts = feed(pen)
            supply = self._supply(contacts, cabinet)
            chain = *contacts, pen.coil(id, RELAY), kit.back(supply)
            self._rungs[duty].setdefault(supply, []).append(_Rung(Words.of(label), chain))
        return id

    def repeater(self, relay: PartId, cabinet: Site) -> PartId:
        """Returns the relay in this cabinet that follows one in another."""
        original, known = self._kit.parts[relay], self._repeaters.setdefault(relay, {})
        if cabinet not in known:
            number = len(known) + 1
            known[cabinet] = self.relay(
                frame_names.repeater(relay, number),
                Duty.REPEATER,
                *original.repeater_words(number),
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

    def transmitter(self, code: int, at: Words, cabinet: Site) -> PartId:
        """Returns the codetransmitter that is named after `at`, in this cabinet."""
        kit = self._kit
        id = names.transmitter(code, at.nl)
        if id in kit.parts and kit.parts[id].site != cabinet:
            return self.transmitter(code, at + "'", cabinet)
        if id not in kit.parts:
            label = f"CT {code} (" + at + ")"
            title = Words(f"Codetransmitter {code} bij ", f"Code transmitter {code} at ") + at
            kit.part(id, "transmitter", label, title, "AT1", code=code, site=cabinet)
            self._transmitters.setdefault(cabinet, []).append(id)
        return id

    def finish(self) -> None:
        """Adds the diagrams."""
        for duty, of_supply in self._rungs.items():
            for supply, rungs in of_supply.items():
                for start in range(0, len(rungs), _GROUP):
                    self._add_relays(duty, supply, rungs[start : start + _GROUP])
        for cabinet in sorted(self._transmitters, key=lambda cabinet: cabinet.x):
            rungs_of_cabinet = (self._transmitter_rung(id, cabinet) for id in self._transmitters[cabinet])
            kind = Words("codetransmitters", "code transmitters")
            self._kit.add(kind, cabinet.words, "AT1", (mains(cabinet), *fork(rungs_of_cabinet)))

    def _add_relays(self, duty: Duty, supply: Pole, rungs: list[_Rung]) -> None:
        fused = self._kit.fused("ATB " + rungs[0].label, supply)
        title = Words.alike(", ").join(rung.label for rung in rungs)
        rung = *fused, *fork(rung.chain for rung in rungs)
        self._kit.add(duty.words, title, duty.rule, rung, provenance=duty.provenance)

    def _transmitter_rung(self, id: PartId, cabinet: Site) -> Chain:
        pen = self._kit.pen("atb", id)
        fuse = pen.fitting("fuse", self._kit.parts[id].label_words, atb.PRIMARY_FUSE)
        return fuse, pen.coil(id, atb.TRANSMITTER), neutral(cabinet)
