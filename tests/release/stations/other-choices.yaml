# The keys and choices that no other station here has.
format: 1
station: Keuzes
apparatus: mechanical
post: {km: 11.230}
practice: {transition: coupled, single_line_venster: two}
lines:
  A: {to: Aalderen, block: A, single_line_venster: one}
  B: {to: Borgveld, block: III, departure: modern}
tracks:
  1:
    - {branch: 1}
    - {signal: B, km: 11.450, facing: left, kind: block, arms: one}
    - {line: B, km: 12.500, traffic: in}
  2:
    - {line: A, km: 10.000, traffic: both}
    - {signal: A, km: 11.000, facing: right, kind: block}
    - {point: 1, km: 11.200, worked: central}
    - {line: B, km: 12.500, traffic: out}
