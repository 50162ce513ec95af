# An invented terminus of a double line, with a scissors crossover, an engine siding behind a shunt signal
# and a harbour siding under an electric grendel.
format: 1
station: Zeehaven
code: Zhv
post: {name: T, km: 31.300, side: above}
lines:
  A: {to: Aalderen, block: III, speed: 80}
tracks:
  4:
    - {branch: 7}
    - {derailer: S7, km: 31.400, worked: hand, lock: grendel}
    - {buffer: J4, km: 31.600}
  1:
    - {line: A, km: 29.900, traffic: out}
    - {point: 1A, km: 31.150}
    - {point: 3B, km: 31.230}
    - {signal: C1, km: 31.310, facing: left, kind: starter}
    - {point: 7, km: 31.340, worked: hand, lock: grendel}
    - {buffer: J1, km: 31.700}
  2:
    - {line: A, km: 29.900, traffic: in}
    - {signal: Av, km: 30.100, facing: right, kind: distant}
    - {signal: A, km: 30.950, facing: right, kind: home, arms: bracket}
    - {point: 3A, km: 31.150}
    - {point: 1B, km: 31.230}
    - {point: 5, km: 31.260}
    - {signal: C2, km: 31.330, facing: left, kind: starter}
    - {buffer: J2, km: 31.700}
  3:
    - {branch: 5}
    - {signal: C3, km: 31.330, facing: left, kind: starter}
    - {signal: R3, km: 31.640, facing: right, kind: shunt}
    - {point: 9, km: 31.660}
    - {buffer: J3, km: 31.740}
  5:
    - {branch: 9}
    - {buffer: J5, km: 31.760}
links:
  - [1A, {crossing: K1, km: 31.190}, 1B]
  - [3A, {crossing: K1, km: 31.190}, 3B]
movements:
  - {from: A, to: J1}
  - {from: A, to: J2}
  - {from: A, to: J3}
  - {from: C1, to: A}
  - {from: C2, to: A}
  - {from: C3, to: A}
  - {from: R3, to: J5}
