# An invented large station on an electrified double line, where a single branch line joins. Ladders with double
# slips serve six platform tracks. Its movements are left to be derived.
format: 1
station: Middelveen
code: Mdv
electrified: true
post: {name: T, km: 50.500, side: below, tableau: true}
practice: {first_stop: false}
lines:
  A: {to: Aalderen, block: III, speed: 120}
  B: {to: Borgveld, block: III, speed: 120}
  C: {to: Coeverloo, block: A, speed: 80}
tracks:
  1:
    - {branch: 3}
    - {signal: C1, km: 50.300, facing: left, kind: starter}
    - {signal: D1, km: 50.700, facing: right, kind: starter}
    - {branch: 28}
  2:
    - {line: A, km: 48.400, traffic: out}
    - {point: 1A, km: 50.000}
    - {point: 2B, km: 50.140}
    - {point: 3, km: 50.180}
    - {signal: C2, km: 50.300, facing: left, kind: starter}
    - {point: 28, km: 50.820}
    - {point: 29A, km: 50.860}
    - {point: 30B, km: 51.000}
    - {signal: B, km: 51.200, facing: left, kind: home}
    - {signal: Bv, km: 52.400, facing: left, kind: distant}
    - {line: B, km: 52.600, traffic: in}
  3:
    - {line: A, km: 48.400, traffic: in}
    - {signal: Av, km: 48.600, facing: right, kind: distant}
    - {signal: A, km: 49.800, facing: right, kind: home}
    - {slip: [1B, 4A], km: 50.050}
    - {point: 2A, km: 50.090}
    - {signal: D3, km: 50.700, facing: right, kind: starter}
    - {point: 29B, km: 50.910}
    - {slip: [27B, 30A], km: 50.950}
    - {line: B, km: 52.600, traffic: out}
  4:
    - {buffer: J7, km: 49.900}
    - {slip: [4B, 5], km: 50.100}
    - {signal: C4, km: 50.300, facing: left, kind: starter}
    - {signal: D4, km: 50.700, facing: right, kind: starter}
    - {slip: [26, 27A], km: 50.900}
    - {signal: E, km: 51.200, facing: left, kind: home}
    - {signal: Ev, km: 52.000, facing: left, kind: distant}
    - {line: C, km: 52.200}
  5:
    - {branch: 5}
    - {point: 6, km: 50.160}
    - {signal: C5, km: 50.300, facing: left, kind: starter}
    - {signal: D5, km: 50.700, facing: right, kind: starter}
    - {point: 25, km: 50.840}
    - {branch: 26}
  6:
    - {branch: 6}
    - {signal: C6, km: 50.300, facing: left, kind: starter}
    - {signal: D6, km: 50.700, facing: right, kind: starter}
    - {branch: 25}
links:
  - [1A, 1B]
  - [4A, 4B]
  - [2A, 2B]
  - [27A, 27B]
  - [29A, 29B]
  - [30A, 30B]
