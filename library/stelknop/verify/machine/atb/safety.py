"""What the code must never do, stated about trains, rails, blades and signals."""

from itertools import combinations

from stelknop.catalogue.atb import SWITCH_OFF
from stelknop.circuits import names as frame_names
from stelknop.circuits.atb import names
from stelknop.design.atb.blocks import points_code
from stelknop.design.atb.model import AtbPlan, Block, CodeFeed, End, LegRole, Lies
from stelknop.station.elements import Element, LineEnd, Position
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of
from stelknop.verify.machine.atb import codes
from stelknop.verify.machine.atb.trains import passages, scope
from stelknop.verify.machine.machine import Event, unit_scope
from stelknop.verify.machine.world import World


def build(world: World) -> None:
    if plan := world.design.atb:
        _Safety(world, plan).state()


class _Safety:
    def __init__(self, world: World, plan: AtbPlan) -> None:
        self.world, self.plan, self.trains = world, plan, passages(world, plan)
        self.rails = codes.in_the_rails(world, plan)
        self.throws: dict[str, list[Event]] = {}
        for event in (event for event in world.events if event.command[0] == "throw"):
            self.throws.setdefault(event.command[1], []).append(event)
        self.scopes: dict[str, dict[str, None]] = {name: {} for name in plan.sections}
        for block in plan.blocks.values():
            for leg in block.coded:
                self.scopes[leg.section].update(dict.fromkeys(scope(plan, block)))

    def state(self) -> None:
        world, plan = self.world, self.plan
        codes.show(world, plan, self.rails, self.trains)
        for block in plan.blocks.values():
            self._cab(block)
            self._behind(block)
        self._locked()
        halves: dict[str, CodeFeed] = {names.cr(feed): feed for feed in plan.feeds.values()}
        for one, two in codes.partners(plan).items():
            if one < two:
                says = f"both coils of CR {halves[one].duo} are live"
                about = self.scopes[halves[one].section] | self.scopes[halves[two].section]
                world.forbid("atb-duo", world.up(one) & world.up(two), says, about)
        for converter, sections in plan.converters.items():
            for a, b in combinations(sections, 2):
                says = f"converter {converter} feeds both {a} and {b}"
                world.forbid(
                    "atb-converter", self.coded(a) & self.coded(b), says, self.scopes[a] | self.scopes[b]
                )

    def above(self, end: End, speed: int = 0) -> Expr:
        """The feed at this end gives a code that permits more than this speed."""
        found = self.rails.get(end, {})
        return any_of(
            there for code, there in found.items() if code != SWITCH_OFF and self.plan.permits(code) > speed
        )

    def coded(self, section: str) -> Expr:
        ends = self.plan.sections[section].ends
        return any_of(there for end in ends for there in self.rails.get(end, {}).values())

    def _danger(self, end: Element) -> Expr:
        """An automatic signal must be at danger while its block is occupied or a point in it lies wrong."""
        world, plan = self.world, self.plan
        if isinstance(end, LineEnd):
            return world.up(beyond) if (beyond := names.beyond(end.name)) in world.netlist.parts else FALSE
        for block in (block for block in plan.open_line if block.entry == end):
            occupied = any_of(world.up(plan.sections[leg.section].part) for leg in block.legs)
            return occupied | any_of(~world.lies(*lie) for leg in block.legs for lie in leg.points)
        return all_of(~world.up(frame_names.arm(arm.name)) for arm in world.design.arms_on.get(end.name, ()))

    def _cab(self, block: Block) -> None:
        world, plan, name = self.world, self.plan, block.name
        over = codes.leading(world, plan, block, self.trains[name])
        heads = {leg.far: there for leg, there in over.items() if leg.far in plan.feeds}
        warned = [leg.far for leg in block.legs if leg.far in heads and leg.role is not LegRole.UNWARNED]
        ahead = [world.design.routes[onward.name] for onward in plan.onward(block) if onward.route]
        about = [*scope(plan, block), *(route.name for route in ahead if block.route)]

        def reads(ends: list[End], speed: int = 0) -> Expr:
            return any_of(heads[end] & self.above(end, speed) for end in ends)

        if not (
            isinstance(block.exit, LineEnd)
            and block.legs
            and block.legs[-1].role in (LegRole.SWITCH_OFF, LegRole.DARK)
        ):
            says = f"the train on {name} gets a code towards {block.exit.name} at danger"
            world.forbid("atb-signal", reads(warned) & self._danger(block.exit), says, about)
        for route in (*ahead, *([world.design.routes[name]] if block.route else [])):
            most = plan.permits(points_code(world.design.station, route.points))
            if route.name == name:
                bad = reads(list(heads), most) & world.trains[name].running
            else:
                bad = reads(warned, most) & world.arm(route.name) & world.leads(route.name)
            says = f"the train on {name} may exceed the {most} km/h that the points of {route.name} allow"
            world.forbid("atb-points", bad, says, [*(about if not block.route else [name]), route.name])

    def _behind(self, block: Block) -> None:
        world, plan, train, about = self.world, self.plan, self.trains[block.name], scope(self.plan, block)
        legs = [leg for leg in block.legs if leg.section in plan.sections]
        for i, leg in enumerate(legs):
            from_behind = any_of(self.rails.get(leg.near, {}).values())
            says = f"{leg.section} is fed from behind the train on {block.name}"
            world.forbid("atb-far-end", train.covers(leg.section) & from_behind, says, about)
            further = any_of(train.covers(later.section) for later in legs[i + 1 :])
            if block.route and leg in block.legs[: block.past_points]:  # later, another route may use it
                further &= world.trains[block.name].running
            says = f"a train in {leg.section} would get a code behind the train on {block.name}"
            world.forbid("atb-following", self.above(leg.far) & further, says, about)

    def _locked(self) -> None:
        """Of the ways through a section to a feed that codes, one has all its points laid and locked."""
        ways: dict[End, dict[Lies, None]] = {}
        for block in self.plan.blocks.values():
            for leg in block.legs:
                ways.setdefault(leg.far, {})[leg.points] = None
        for end, feed in self.plan.feeds.items():
            if points := dict.fromkeys(name for way in ways[end] for name, _ in way):
                locked = any_of(all_of(self._held(*lie) for lie in way) for way in ways[end])
                says = f"{feed.section} is coded while point {' or '.join(points)} is not laid and locked"
                coded = any_of(self.rails[end].values())
                units = (unit_scope(self.world.design.units[point].name) for point in points)
                self.world.forbid("atb-locked", coded & ~locked, says, [*self.scopes[feed.section], *units])

    def _held(self, point: str, lie: Position) -> Expr:
        """A vehicle on a point does not lock it. A hand point that has no lock need only lie right."""
        world, unit = self.world, self.world.design.units[point]
        throws = () if unit.lock == "none" else self.throws[unit.name]
        free = (all_of(need.holds for need in event.needs if need.coil is None) for event in throws)
        return world.lies(point, lie) & ~any_of(free)
