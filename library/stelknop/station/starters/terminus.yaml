# A terminus with two platform tracks at the end of a single line.
# Change it, then run `stelknop check` or `stelknop build` on this file.
#
#   A ----------1--------------|     track 1
#                \_____________|     track 2
format: 1
station: Eindhaven
apparatus: electric        # or mechanical, for a lever frame

# The adjoining line. `block` is none, III, A or automatic.
lines:
  A: {to: Westdorp, block: A}

# Tracks go from top to bottom on the plan. Each lists what lies on it, from left to right.
# A signal is `facing` the way that its trains run.
tracks:
  1:
    - {line: A, km: 14.000}
    - {signal: A, km: 15.000, facing: right, kind: home}
    - {point: 1, km: 15.200}
    - {signal: C1, km: 15.280, facing: left, kind: starter}
    - {buffer: J1, km: 15.560}     # a route may end at a buffer: A-J1
  2:
    - {branch: 1}                  # this track leaves point 1
    - {signal: C2, km: 15.280, facing: left, kind: starter}
    - {buffer: J2, km: 15.560}

# With no `movements`, every route that the layout allows is designed.
