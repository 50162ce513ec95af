format: 1
station: Kop
apparatus: mechanical
lines: {B: {block: A}}
tracks:
  1:
    - {buffer: J1, km: 0.300}
    - {signal: D1, km: 0.700, facing: right, kind: starter}
    - {signal: B, km: 1.000, facing: left, kind: home}
    - {signal: E, km: 1.600, facing: right, kind: block}
    - {line: B, km: 4.800}
