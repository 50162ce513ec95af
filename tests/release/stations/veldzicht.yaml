# An invented station like the first one in the course text: no line block and no route holding, bracket home
# signals with a distant in dubbele trekking, a sperstroom on 136 V, and barriers that the signals wait for.
format: 1
station: Veldzicht
practice: {holding: none, sper_volts: 136, koppel_resistor: 50}
lines:
  A: {to: Aalderen}
  B: {to: Borgveld}
tracks:
  1:
    - {line: A, km: 15.000}
    - {signal: Av, km: 15.200, facing: right, kind: distant}
    - {signal: A, km: 16.000, facing: right, kind: home, arms: bracket}
    - {signal: D1v, km: 16.000, facing: right, kind: distant}
    - {barrier: Dorpsstraat, km: 16.120}
    - {point: 1, km: 16.200}
    - {signal: C1, km: 16.280, facing: left, kind: starter, steller: C}
    - {signal: D1, km: 16.580, facing: right, kind: starter}
    - {point: 2, km: 16.660}
    - {signal: B, km: 16.860, facing: left, kind: home, arms: bracket}
    - {signal: Bv, km: 17.660, facing: left, kind: distant}
    - {line: B, km: 17.900}
  2:
    - {branch: 1}
    - {signal: C2, km: 16.280, facing: left, kind: starter, steller: C}
    - {signal: D2, km: 16.580, facing: right, kind: starter}
    - {branch: 2}
