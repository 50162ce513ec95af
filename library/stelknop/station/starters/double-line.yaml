# A station on a double line, with an overtaking loop and a siding.
# Change it, then run `stelknop check` or `stelknop build` on this file.
#
#   A <------------------------------------ B     track 1
#   A ---------1----------------3---------> B     track 2
#               \___5__________/                  track 3
#                    \__S5___|                    track 4
format: 1
station: Tweesporen
apparatus: electric        # or mechanical, for a lever frame

# The adjoining lines. `block` is none, III, A or automatic; `speed` is in km/h.
lines:
  A: {to: Westdorp, block: III, speed: 120}
  B: {to: Oostdorp, block: III, speed: 120}

# Tracks go from top to bottom on the plan. Each lists what lies on it, from left to right.
# An `in` end and an `out` end of one name make a double line. A signal is `facing` the way that its trains run.
tracks:
  1:
    - {line: A, km: 20.000, traffic: out}
    - {signal: C1, km: 21.480, facing: left, kind: starter}
    - {signal: B, km: 22.080, facing: left, kind: home}
    - {signal: Bv, km: 23.080, facing: left, kind: distant}
    - {line: B, km: 23.300, traffic: in}
  2:
    - {line: A, km: 20.000, traffic: in}
    - {signal: Av, km: 20.200, facing: right, kind: distant}
    - {signal: A, km: 21.200, facing: right, kind: home}
    - {point: 1, km: 21.400}
    - {signal: D2, km: 21.800, facing: right, kind: starter}
    - {point: 3, km: 21.880}
    - {line: B, km: 23.300, traffic: out}
  3:
    - {branch: 1}          # this track leaves point 1
    - {point: 5, km: 21.520, worked: hand, lock: key}
    - {signal: D3, km: 21.800, facing: right, kind: starter}
    - {branch: 3}
  4:
    - {branch: 5}
    - {derailer: S5, km: 21.580}   # it shares the key of point 5
    - {buffer: J4, km: 21.760}

# The routes to design. Leave this out to get every route that the layout allows.
movements:
  - {from: A, to: D2}
  - {from: A, to: D3}
  - {from: D2, to: B}
  - {from: D3, to: B}
  - {from: B, to: C1}
  - {from: C1, to: A}
