"""The trains, and what must never happen to them.

Nothing here imports the stages that design and wire a station. Where a train goes follows from the station
file's track and from the blades. What the design worked out arrives in `apparatus`, and is checked.
"""
