format: 1
station: Weg
apparatus: mechanical
tracks:
  1:
    - {line: A, km: 1.000, traffic: out}
    - {barrier: Weg, km: 2.100}
    - {signal: B, km: 2.200, facing: left, kind: home}
    - {line: B, km: 3.000, traffic: in}
  2:
    - {line: A, km: 1.000, traffic: in}
    - {signal: A, km: 2.000, facing: right, kind: home}
    - {barrier: Weg, km: 2.100}
    - {line: B, km: 3.000, traffic: out}
