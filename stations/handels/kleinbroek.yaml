# An invented small lever frame on a double line without route holding (VE1). The post is too far from C1 to see
# a train go, so that blokvenster has an electric blokknopsper (VE2). The siding's key is locked in the frame.
format: 1
station: Kleinbroek
apparatus: mechanical
post: {name: T, km: 3.600}
practice: {holding: none}
lines:
  A: {to: Aalderen, block: III}
  B: {to: Borgveld, block: III}
tracks:
  1:
    - {line: A, km: 2.000, traffic: out}
    - {signal: C1, km: 3.200, facing: left, kind: starter}
    - {point: 1A, km: 3.450}
    - {signal: B, km: 3.900, facing: left, kind: home}
    - {line: B, km: 5.000, traffic: in}
  2:
    - {line: A, km: 2.000, traffic: in}
    - {signal: A, km: 3.100, facing: right, kind: home}
    - {point: 1B, km: 3.400}
    - {point: 2, km: 3.650, worked: hand}
    - {signal: D2, km: 3.750, facing: right, kind: starter}
    - {line: B, km: 5.000, traffic: out}
  3:
    - {buffer: J3, km: 3.480}
    - {derailer: S2, km: 3.590, worked: hand}
    - {branch: 2}
links:
  - [1B, 1A]
movements:
  - {from: A, to: D2}
  - {from: D2, to: B}
  - {from: B, to: C1}
  - {from: C1, to: A}
