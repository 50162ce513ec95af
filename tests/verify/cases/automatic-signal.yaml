format: 1
station: Auto
atb: inbouw
lines: {B: {block: automatic}}
tracks:
  1:
    - {buffer: J1, km: 0.300}
    - {point: 1, km: 0.780}
    - {signal: 1, km: 1.000, facing: right, kind: block}
    - {line: B, km: 2.800, traffic: out}
  2:
    - {buffer: J2, km: 0.400}
    - {signal: D2, km: 0.700, facing: right, kind: starter}
    - {branch: 1}
