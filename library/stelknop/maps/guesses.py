"""What the importer decides where the map is silent."""

from enum import StrEnum


class Guess(StrEnum):
    """Each value is the comment that the file gets."""

    STATION = "the map names no station here"
    RADIUS = "the radius is made smaller, since the track beyond it does not fit on one flat plan"
    NO_MILESTONES = "there is no milestone, so the kilometres count from the left"
    ONE_MILESTONE = "there is one milestone, so the kilometres may fall and not rise"
    ORDER = "some rows leave the order of the ground, to keep the plan flat"
    NORMAL_LEG = "the straighter leg is normal"
    COUPLED = "the two ends of a crossover are coupled"
    DOUBLE_SLIP = "a switch with four legs is a double slip"
    CURVE = "the side of the single slip's curve"
    SEVERAL_POINTS = "a switch with more legs is several points"
    UNTAGGED_POINT = "tracks that join are a point"
    DIAMOND = "tracks that cross at one level are a diamond"
    BUFFER = "a siding that just stops has a buffer"
    LINE = "a line that just stops goes on"
    YARD = "the yard beyond is not signalled"
    CUT = "a triangle or loop is cut open here"
    TRAFFIC = "trains keep to the right"
    LENGTHENED = "the line is lengthened to hold its signals"
    SHORTENED = "the track is drawn shorter than it is, to keep the plan flat"
    MOVED = "the kilometre is moved, to keep the plan flat"
    FUNCTION = "the signal's kind follows from where it stands"
    FACING = "the signal faces the nearest points"
    PROPOSED = "the map has no signal here"
    BARRIER = "the level crossing has barriers"
    RENAMED = "the map uses this name twice"
    SIDING = "yard track with no main signal or platform is a siding"
