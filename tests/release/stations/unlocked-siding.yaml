# A siding with a hand point that has no lock, on a line without block working.
format: 1
station: Losplaats
atb: inbouw
coding: {sections: {1T: {rails: double}}}
lines:
  A: {block: none}
tracks:
  1:
    - {line: A, km: 14.000}
    - {signal: A, km: 15.200, facing: right, kind: home}
    - {point: 1, km: 15.400}
    - {signal: C1, km: 15.480, facing: left, kind: starter}
    - {buffer: J1, km: 15.800}
  2:
    - {branch: 1}
    - {signal: C2, km: 15.480, facing: left, kind: starter}
    - {point: 2, km: 15.600, worked: hand, lock: none}
    - {buffer: J2, km: 15.800}
  3:
    - {branch: 2}
    - {buffer: J3, km: 15.800}
movements:
  - {from: A, to: J1}
  - {from: C1, to: A}
  - {from: C2, to: A}
frame:
  knobs:
    - {field: 1, route: A-J1, throw: left}
