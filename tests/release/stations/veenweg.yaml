# An invented single line with ATB both ways, from a terminus: two AKIs, one between signals, and a hand point.
format: 1
station: Veenweg
atb: nieuwbouw
lines:
  B: {to: Borgveld, block: automatic, speed: 100}
coding: {speed: 50}          # in the station
tracks:
  1:
    - {buffer: J1, km: 0.300}
    - {signal: D1, km: 0.700, facing: right, kind: starter}
    - {point: 1, km: 0.780}
    - {signal: B, km: 1.000, facing: left, kind: home}
    - {signal: 1, km: 1.000, facing: right, kind: block}
    - {aki: Veenweg, km: 1.600}
    - {joint: L1, km: 2.000}
    - {point: 9, km: 2.200, worked: hand, lock: key}
    - {signal: 2, km: 2.400, facing: left, kind: block}
    - {signal: 3, km: 2.400, facing: right, kind: block}
    - {joint: L2, km: 3.000}
    - {signal: 5, km: 3.580, facing: right, kind: block}
    - {aki: Kerkpad, km: 3.600}
    - {signal: 4, km: 3.620, facing: left, kind: block}
    - {line: B, km: 4.800}
  2:
    - {buffer: J2, km: 0.400}
    - {signal: D2, km: 0.700, facing: right, kind: starter}
    - {branch: 1}
  3:
    - {branch: 9}
    - {buffer: J9, km: 2.350}
