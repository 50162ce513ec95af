# An invented lever frame with the block carried through track 2 (VE7, VE8), and both ways to prove an
# insulated track clear (VE9).
format: 1
station: Doorwerf
apparatus: mechanical
practice:
  through_block: [2]
  insulated_tracks: {1: vensters, 4: seinarmkoppeling}
lines:
  A: {to: Aalderen, block: III}
  B: {to: Borgveld, block: III}
tracks:
  4:
    - {branch: 1}
    - {signal: C4, km: 41.280, facing: left, kind: starter}
    - {branch: 4}
  1:
    - {line: A, km: 40.000, traffic: out}
    - {point: 1, km: 41.200}
    - {signal: C1, km: 41.280, facing: left, kind: starter}
    - {point: 4, km: 41.700}
    - {signal: B, km: 41.900, facing: left, kind: home, arms: two}
    - {line: B, km: 42.900, traffic: in}
  2:
    - {line: A, km: 40.000, traffic: in}
    - {signal: Av, km: 40.200, facing: right, kind: distant}
    - {signal: A, km: 41.000, facing: right, kind: home, arms: two}
    - {point: 2, km: 41.200}
    - {signal: D2, km: 41.620, facing: right, kind: starter}
    - {point: 3, km: 41.700}
    - {line: B, km: 42.900, traffic: out}
  3:
    - {branch: 2}
    - {signal: D3, km: 41.620, facing: right, kind: starter}
    - {branch: 3}
