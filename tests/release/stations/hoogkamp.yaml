# An invented lever frame on a double line, with each way to fit the wisselstraatvensters (VE3, VE4).
format: 1
station: Hoogkamp
apparatus: mechanical
lines:
  A: {to: Aalderen, block: III, arrival_venster: separate, departure_venster: coupled}
  B: {to: Borgveld, block: III, arrival_venster: coupled, departure_venster: separate}
tracks:
  4:
    - {branch: 1}
    - {signal: C4, km: 6.280, facing: left, kind: starter}
    - {branch: 4}
  1:
    - {line: A, km: 5.000, traffic: out}
    - {point: 1, km: 6.200}
    - {signal: C1, km: 6.280, facing: left, kind: starter}
    - {point: 4, km: 6.700}
    - {signal: B, km: 6.900, facing: left, kind: home, arms: two}
    - {line: B, km: 7.900, traffic: in}
  2:
    - {line: A, km: 5.000, traffic: in}
    - {signal: Av, km: 5.200, facing: right, kind: distant}
    - {signal: A, km: 6.000, facing: right, kind: home, arms: two}
    - {point: 2, km: 6.200}
    - {signal: D2, km: 6.620, facing: right, kind: starter}
    - {point: 3, km: 6.700}
    - {line: B, km: 7.900, traffic: out}
  3:
    - {branch: 2}
    - {signal: D3, km: 6.620, facing: right, kind: starter}
    - {branch: 3}
