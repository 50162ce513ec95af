# An invented change from single to double track (JU1), with "Voorbijg. bij A" coupled to "Tr. vertr.".
format: 1
station: Tweeloo overgang
apparatus: mechanical
post: {name: P, km: 11.230}
lines:
  A: {to: Aalderen, block: A, transition: vertrokken}
  B: {to: Borgveld, block: III}
tracks:
  1:
    - {branch: 1}
    - {signal: B, km: 11.450, facing: left, kind: block}
    - {signal: Bv, km: 12.250, facing: left, kind: distant}
    - {line: B, km: 12.500, traffic: in}
  2:
    - {line: A, km: 10.000}
    - {signal: Av, km: 10.200, facing: right, kind: distant}
    - {signal: A, km: 11.000, facing: right, kind: block}
    - {point: 1, km: 11.200, angle: 1:15}
    - {line: B, km: 12.500, traffic: out}
