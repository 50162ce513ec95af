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
