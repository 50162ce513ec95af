# An invented passing loop with a lever frame and route holding both ways: one wisselstraatvenster towards
# Aalderen, two towards Borgveld (VE6).
format: 1
station: Wolfskuil
apparatus: mechanical
lines:
  A: {to: Aalderen, block: A, single_line_venster: one}
  B: {to: Borgveld, block: A, single_line_venster: two}
tracks:
  1:
    - {line: A, km: 3.000}
    - {signal: A, km: 4.000, facing: right, kind: home}
    - {point: 1, km: 4.200}
    - {signal: C1, km: 4.280, facing: left, kind: starter}
    - {signal: D1, km: 4.620, facing: right, kind: starter}
    - {point: 2, km: 4.700}
    - {signal: B, km: 4.900, facing: left, kind: home}
    - {line: B, km: 5.900}
  2:
    - {branch: 1}
    - {signal: C2, km: 4.280, facing: left, kind: starter}
    - {signal: D2, km: 4.620, facing: right, kind: starter}
    - {branch: 2}
frame:
  fields: 16
  linialen: 6
  knobs:
    - {field: 1, signal: A}
    - {field: 2, signal: C1}
    - {field: 3, signal: C2}
    - {field: 4, route: A-D2, throw: left}
    - {field: 4, route: A-D1, throw: right}
    - {field: 5, route: C1-A, throw: left}
    - {field: 5, route: C2-A, throw: right}
    - {field: 8, point: 1}
    - {field: 9, point: 2}
    - {field: 12, route: D2-B, throw: left}
    - {field: 12, route: D1-B, throw: right}
    - {field: 13, route: B-C1, throw: left}
    - {field: 13, route: B-C2, throw: right}
    - {field: 14, signal: D2}
    - {field: 15, signal: D1}
    - {field: 16, signal: B}
  contacts: []
