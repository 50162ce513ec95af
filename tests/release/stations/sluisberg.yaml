# An invented electrified station with starters behind a block signal, an overlap, an insulated loop,
# a rail that the file places, and a far point whose own insulation serves as the rail.
format: 1
station: Sluisberg
electrified: true
post: {name: T, km: 24.350, side: above}
practice:
  point_as_rail: true
  insulated_tracks: {3: seinarmkoppeling}
lines:
  A: {to: Aalderen, block: III}
  B: {to: Borgveld, block: III}
tracks:
  1:
    - {line: A, km: 22.800, traffic: out}
    - {signal: C1, km: 24.300, facing: left, kind: starter}
    - {signal: B, km: 25.100, facing: left, kind: home}
    - {line: B, km: 26.200, traffic: in}
  2:
    - {line: A, km: 22.800, traffic: in}
    - {signal: Av, km: 23.000, facing: right, kind: distant}
    - {signal: A, km: 24.000, facing: right, kind: home}
    - {point: 1, km: 24.200}
    - {rail: G2, km: 24.270}
    - {signal: D2, km: 24.680, facing: right, kind: starter}
    - {point: 2, km: 24.760}
    - {signal: E, km: 24.960, facing: right, kind: block}
    - {line: B, km: 26.200, traffic: out}
  3:
    - {branch: 1}
    - {signal: D3, km: 24.680, facing: right, kind: starter}
    - {branch: 2}
movements:
  - {from: A, to: D2, overlap: 100}
  - {from: A, to: D3}
  - {from: D2, to: E}
  - {from: D3, to: E}
  - {from: E, to: B}
  - {from: B, to: C1}
  - {from: C1, to: A}
