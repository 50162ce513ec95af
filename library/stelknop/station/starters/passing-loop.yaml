# A passing loop on a single line. Change it, then run `stelknop check` or `stelknop build` on this file.
#
#   A ----------1-------------2---------- B     track 1
#                \___________/                  track 2
format: 1
station: Nieuwlande
apparatus: electric        # or mechanical, for a lever frame

# The adjoining lines. `block` is none, III, A or automatic.
lines:
  A: {to: Westdorp, block: A}
  B: {to: Oostdorp, block: A}

# Tracks go from top to bottom on the plan. Each lists what lies on it, from left to right.
# A signal is `facing` the way that its trains run.
tracks:
  1:
    - {line: A, km: 7.000}
    - {signal: A, km: 8.000, facing: right, kind: home}
    - {point: 1, km: 8.200}
    - {signal: C1, km: 8.280, facing: left, kind: starter}
    - {signal: D1, km: 8.600, facing: right, kind: starter}
    - {point: 2, km: 8.680}
    - {signal: B, km: 8.880, facing: left, kind: home}
    - {line: B, km: 9.900}
  2:
    - {branch: 1}          # this track leaves point 1
    - {signal: C2, km: 8.280, facing: left, kind: starter}
    - {signal: D2, km: 8.600, facing: right, kind: starter}
    - {branch: 2}          # and joins point 2

# With no `movements`, every route that the layout allows is designed.
