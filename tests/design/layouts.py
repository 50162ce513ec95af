"""Small stations with one oddity each."""

# The points lie before the first signals.
FORK = """
format: 1
station: Vork
lines: {W: {block: III}}
tracks:
  1:
    - {line: W, km: 1.0, traffic: in}
    - {point: 1, km: 2.0}
    - {signal: P, km: 2.1, facing: right, kind: home}
    - {buffer: J1, km: 2.4}
  2: [{branch: 1}, {signal: Q, km: 2.1, facing: right, kind: home}, {buffer: J2, km: 2.4}]
"""
# It has no signal.
BARE = """
format: 1
station: Kaal
lines: {W: {block: A}}
tracks:
  1: [{line: W, km: 1.0}, {buffer: J, km: 2.0}]
"""
# A loop without signals, so that two paths lead from A to B and nothing covers the flank at a siding.
LOOP = """
format: 1
station: Lus
tracks:
  1:
    - {line: W, km: 1.0, traffic: in}
    - {signal: A, km: 2.0, facing: right, kind: home}
    - {point: 1, km: 2.1}
    - {point: 2, km: 2.5}
    - {point: 3, km: 2.6}
    - {line: O, km: 3.5, traffic: out}
  2: [{branch: 1}, {branch: 2}]
  3: [{buffer: J, km: 2.4}, {branch: 3}]
"""
# Both main tracks want point 5 of the track between them to lie towards the other.
RIVALS = """
format: 1
station: Rivalen
tracks:
  1:
    - {line: W1, km: 1.0, traffic: in}
    - {signal: A, km: 2.0, facing: right, kind: home}
    - {point: 1, km: 2.4}
    - {line: O1, km: 3.5, traffic: out}
  2: [{buffer: J, km: 2.0}, {point: 5, km: 2.2}, {branch: 1}]
  3:
    - {line: W3, km: 1.0, traffic: in}
    - {signal: B, km: 2.0, facing: right, kind: home}
    - {point: 3, km: 2.4}
    - {line: O3, km: 3.5, traffic: out}
links: [[5, 3]]
"""
# Point 3 only traps runaways from the siding, in a stub of 30 m.
TRAP = """
format: 1
station: Vang
tracks:
  1:
    - {line: A, km: 1.0}
    - {signal: A, km: 1.5, facing: right, kind: home}
    - {point: 1, km: 1.7}
    - {signal: B, km: 2.3, facing: left, kind: home}
    - {line: B, km: 3.0}
  2:
    - {buffer: Vang, km: 1.73}
    - {point: 3, km: 1.76}
    - {signal: C, km: 1.8, facing: left, kind: starter}
    - {buffer: J2, km: 2.2}
links: [[1, 3]]
"""
# Beyond signal C lies a yard of hand points that have no lock.
YARD = """
format: 1
station: Emplacement
tracks:
  1:
    - {line: A, km: 1.0}
    - {signal: A, km: 1.5, facing: right, kind: home}
    - {point: 1, km: 1.7}
    - {signal: B, km: 2.3, facing: left, kind: home}
    - {line: B, km: 3.0}
  2:
    - {branch: 1}
    - {signal: C, km: 1.8, facing: left, kind: starter}
    - {point: 91, km: 1.85, worked: hand, lock: none}
    - {point: 92, km: 1.9, worked: hand, lock: none}
    - {buffer: J2, km: 2.2}
  3: [{branch: 92}, {buffer: J3, km: 2.2}]
  4: [{branch: 91}, {buffer: J4, km: 2.2}]
"""
# Its line has an automatic block, but it has no ATB.
AUTOMATIC = """
format: 1
station: Automatisch
lines: {A: {block: automatic}}
tracks:
  1:
    - {line: A, km: 0.1}
    - {signal: 501, km: 0.5, facing: right, kind: block}
    - {signal: A, km: 1.5, facing: right, kind: home}
    - {signal: B, km: 1.8, facing: left, kind: starter}
    - {buffer: J, km: 2.0}
"""
# Two lines cross in a slip.
CROSSROADS = """
format: 1
station: Kruispunt
tracks:
  1:
    - {line: C, km: 1.0}
    - {signal: C, km: 1.5, facing: right, kind: home}
    - {branch: 7}
  2:
    - {line: A, km: 1.0}
    - {signal: A, km: 1.5, facing: right, kind: home}
    - {slip: [7, 8], km: 1.7}
    - {signal: B, km: 2.0, facing: left, kind: home}
    - {line: B, km: 3.0}
  3:
    - {branch: 8}
    - {signal: D, km: 2.0, facing: left, kind: home}
    - {line: D, km: 3.0}
"""
# The branch of 1A leads to the normal leg of 1B.
CUT = """
format: 1
station: Geknipt
tracks:
  1:
    - {line: A, km: 1.0}
    - {signal: A, km: 1.5, facing: right, kind: home}
    - {point: 1A, km: 1.7}
    - {buffer: J1, km: 2.2}
  2: [{branch: 1A}, {point: 1B, km: 1.8}, {buffer: J2, km: 2.2}]
  3: [{buffer: J3, km: 1.76}, {branch: 1B}]
"""
