format: 1
station: Weg
apparatus: mechanical
tracks:
  '1':
  - {line: A, km: 7.0, traffic: out}
  - {barrier: Weg, km: 10.6}
  - {line: B, km: 14.0, traffic: in}
  '2':
  - {line: A, km: 7.0, traffic: in}
  - {signal: A, km: 10.0, facing: right, kind: home, arms: one}
  - {barrier: Weg, km: 10.6}
  - {line: B, km: 14.0, traffic: out}
