# Driesprong once more, but "volledig beheerst": the next post decides which train comes first (JU3).
format: 1
station: Driesprong beheerst
apparatus: mechanical
post: {name: P, km: 20.300, side: above}
lines:
  A: {to: Aalderen, block: III, fully_controlled: true}
  B: {to: Borgveld, block: III}
  C: {to: Coeverloo, block: III}
tracks:
  1:
    - {line: A, km: 19.000, traffic: out}
    - {point: 1, km: 20.250, angle: 1:15}
    - {signal: B, km: 20.550, facing: left, kind: block}
    - {line: B, km: 21.600, traffic: in}
  2:
    - {line: A, km: 19.000, traffic: in}
    - {signal: A, km: 20.050, facing: right, kind: block}
    - {point: 2, km: 20.240, angle: 1:15}
    - {crossing: K1, km: 20.320}
    - {line: B, km: 21.600, traffic: out}
  3:
    - {branch: 1}
    - {crossing: K1, km: 20.320}
    - {signal: C, km: 20.550, facing: left, kind: block}
    - {line: C, km: 21.600, traffic: in}
  4:
    - {branch: 2}
    - {line: C, km: 21.600, traffic: out}
