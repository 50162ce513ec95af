format: 1
station: Heidehoek
apparatus: mechanical
practice: {insulated_tracks: {1: vensters}}
tracks:
  1:
    - {line: A, km: 3.000}
    - {signal: A, km: 4.000, facing: right, kind: home}
    - {point: 1, km: 4.200}
    - {signal: C1, km: 4.280, facing: left, kind: starter}
    - {signal: D1, km: 4.620, facing: right, kind: starter}
    - {point: 2, km: 4.700}
    - {signal: B, km: 4.900, facing: left, kind: home}
    - {line: B, km: 5.900}
  2:
    - {branch: 1}
    - {signal: C2, km: 4.280, facing: left, kind: starter}
    - {signal: D2, km: 4.620, facing: right, kind: starter}
    - {branch: 2}
