# An invented station with three lever frames: post T on the platform, and a post at each end (CO1 to CO3).
format: 1
station: Drieposten
apparatus: mechanical
posts:
  - {name: T, km: 21.500}
  - {name: I, km: 21.050}
  - {name: II, km: 21.950, side: above}
lines:
  A: {to: Aalderen, block: III}
  B: {to: Borgveld, block: A}
tracks:
  1:
    - {line: A, km: 19.500, traffic: out}
    - {barrier: Stationsweg, km: 20.950}
    - {point: 1A, km: 21.020}
    - {signal: C1, km: 21.200, facing: left, kind: starter}
    - {signal: D1, km: 21.750, facing: right, kind: starter}
    - {branch: 13}
  2:
    - {line: A, km: 19.500, traffic: in}
    - {signal: Av, km: 20.000, facing: right, kind: distant}
    - {signal: A, km: 20.700, facing: right, kind: home, arms: two}
    - {barrier: Stationsweg, km: 20.950}
    - {point: 1B, km: 21.080}
    - {point: 3, km: 21.120}
    - {signal: C2, km: 21.300, facing: left, kind: starter}
    - {signal: D2, km: 21.750, facing: right, kind: starter}
    - {point: 11, km: 21.880}
    - {point: 13, km: 21.960}
    - {signal: B, km: 22.250, facing: left, kind: home, arms: two}
    - {signal: Bv, km: 22.950, facing: left, kind: distant}
    - {line: B, km: 23.500}
  3:
    - {branch: 3}
    - {signal: C3, km: 21.300, facing: left, kind: starter}
    - {point: 7, km: 21.450}
    - {signal: D3, km: 21.750, facing: right, kind: starter}
    - {branch: 11}
  losweg:
    - {branch: 7}
    - {derailer: 7S, km: 21.500}
    - {buffer: J7, km: 21.700}
links:
  - [1A, 1B]
sidings: [losweg]
platforms:
  - {name: perron, beside: [1, 2], from: 21.350, to: 21.650}
