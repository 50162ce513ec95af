# An invented station with ATB on a double line with automatic block. Loop 3 has 1:15 points, loop 0 has 1:9.
format: 1
station: Elzenvliet
code: Ezv
electrified: true
atb: inbouw
post: {name: T, km: 32.900, side: below}
lines:
  A: {to: Aalderen, block: automatic, speed: 120}
  B: {to: Borgveld, block: automatic, speed: 120}
tracks:
  0:
    - {branch: 1}
    - {signal: C0, km: 32.450, facing: left, kind: starter}
    - {branch: 7}
  1:
    - {line: A, km: 29.400, traffic: out}
    - {signal: 101, km: 31.000, facing: left, kind: block}
    - {point: 1, km: 32.300, angle: 1:9}
    - {signal: C1, km: 32.450, facing: left, kind: starter}
    - {point: 7, km: 33.450, angle: 1:9}
    - {signal: B, km: 33.700, facing: left, kind: home}
    - {signal: 103, km: 35.000, facing: left, kind: block}
    - {line: B, km: 36.400, traffic: in}
  2:
    - {line: A, km: 29.400, traffic: in}
    - {signal: 102, km: 30.800, facing: right, kind: block}
    - {signal: A, km: 32.100, facing: right, kind: home}
    - {point: 3, km: 32.330, angle: 1:15}
    - {signal: D2, km: 33.300, facing: right, kind: starter}
    - {point: 5, km: 33.480, angle: 1:15}
    - {bridge: Vliet, km: 34.100, length: 80}
    - {signal: 104, km: 34.800, facing: right, kind: block}
    - {joint: G, km: 36.000, limit: true}
    - {line: B, km: 36.400, traffic: out}
  3:
    - {branch: 3}
    - {signal: D3, km: 33.300, facing: right, kind: starter}
    - {branch: 5}
