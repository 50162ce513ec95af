# A junction on the open line, where a double line forks into two.
# Change it, then run `stelknop check` or `stelknop build` on this file.
#
#   A <-------1-------------- B     track 1
#   A ------2--K1-----------> B     track 2
#            \  \____________ C     track 3
#             \_____________> C     track 4
format: 1
station: Splitsing aansluiting
apparatus: electric        # or mechanical, for a lever frame
post: {name: T, km: 31.300, side: above}

# The adjoining lines. `block` is none, III, A or automatic.
lines:
  A: {to: Westdorp, block: III}
  B: {to: Oostdorp, block: III}
  C: {to: Zuiddorp, block: III}

# Tracks go from top to bottom on the plan. Each lists what lies on it, from left to right.
# An `in` end and an `out` end of one name make a double line. A signal is `facing` the way that its trains run.
tracks:
  1:
    - {line: A, km: 30.000, traffic: out}
    - {point: 1, km: 31.260, angle: 1:15}
    - {signal: B, km: 31.560, facing: left, kind: block}
    - {line: B, km: 32.600, traffic: in}
  2:
    - {line: A, km: 30.000, traffic: in}
    - {signal: A, km: 31.040, facing: right, kind: block}
    - {point: 2, km: 31.240, angle: 1:15}
    - {crossing: K1, km: 31.330}   # a diamond stands on both of its tracks
    - {line: B, km: 32.600, traffic: out}
  3:
    - {branch: 1}                  # this track leaves point 1
    - {crossing: K1, km: 31.330}
    - {signal: C, km: 31.560, facing: left, kind: block}
    - {line: C, km: 32.600, traffic: in}
  4:
    - {branch: 2}
    - {line: C, km: 32.600, traffic: out}

# With no `movements`, every route that the layout allows is designed.
