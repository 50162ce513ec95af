# The smallest station with a point. The commands are tried on it.
format: 1
station: Eindhaven
tracks:
  1:
    - {line: A, km: 14.000}
    - {signal: A, km: 15.000, facing: right, kind: home}
    - {point: 1, km: 15.200}
    - {signal: C1, km: 15.280, facing: left, kind: starter}
    - {buffer: J1, km: 15.560}
  2:
    - {branch: 1}
    - {signal: C2, km: 15.280, facing: left, kind: starter}
    - {buffer: J2, km: 15.560}
