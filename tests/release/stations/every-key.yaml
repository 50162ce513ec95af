# The annotated file of the released manual, without its comments.
format: 1
station: Voorbeeld
code: Vb
apparatus: electric
electrified: false
atb: inbouw
coding:
  table: 1966
  speed: 100
  sections:
    3T: {rails: single, feed: 20}
post:
  name: T
  km: 12.650
  side: below
  tableau: false
lines:
  A:
    to: Aalderen
    block: III
    speed: 80
    arrival: later
  B: {to: Borgveld, block: III}
  C: {to: Coeverloo}
tracks:
  1:
    - {line: A, km: 10.800, traffic: out}
    - {point: 1A, km: 12.200, angle: 1:15}
    - {signal: C1, km: 12.400, facing: left, kind: starter, steller: C}
    - {point: 9, km: 13.100}
    - {barrier: Dorpsstraat, km: 13.200}
    - {signal: B, km: 13.300, facing: left, kind: home, arms: two}
    - {line: B, km: 14.500, traffic: in}
  2:
    - {line: A, km: 10.800, traffic: in}
    - {signal: Av, km: 11.000, facing: right, kind: distant}
    - signal: A
      km: 12.000
      facing: right
      kind: home
      arms: bracket
    - {point: 1B, km: 12.260, angle: 1:15}
    - {point: 3, km: 12.300}
    - {rail: R2, km: 12.350}
    - {signal: D2, km: 12.900, facing: right, kind: starter}
    - {crossing: K1, km: 13.050}
    - {barrier: Dorpsstraat, km: 13.200}
    - {aki: Kerkpad, km: 13.500, length: 30}
    - {bridge: Vliet, km: 13.800, length: 60}
    - {joint: L1, km: 14.300, section: UT, limit: true}
    - {line: B, km: 14.500, traffic: out}
  3:
    - {branch: 3}
    - {signal: C3, km: 12.400, facing: left, kind: starter, steller: C}
    - {point: 5, km: 12.500, worked: hand, lock: key}
    - {signal: D3, km: 12.900, facing: right, kind: starter}
    - {slip: [7, 8], km: 13.000}
    - {signal: E, km: 13.300, facing: left, kind: home}
    - {line: C, km: 14.500}
  4:
    - {branch: 5}
    - {derailer: S5, km: 12.560}
    - {buffer: J4, km: 12.800}
  5:
    - {buffer: J5, km: 12.820}
    - {signal: R5, km: 12.940, facing: right, kind: shunt}
    - {branch: 7}
links:
  - [1A, 1B]
  - [8, {crossing: K1, km: 13.050}, 9]
movements:
  - {from: A, to: D2}
  - from: A
    to: D3
    via: [3]
    name: A-D3 om
    overlap: 0
  - {from: B, to: C1}
  - {from: B, to: C3}
  - {from: E, to: C3}
  - {from: C1, to: A}
  - {from: C3, to: A}
  - {from: D2, to: B}
  - {from: D3, to: C}
practice:
  holding: rail
  point_as_rail: false
  overlap: 0
  return: insulated
  first_stop: true
  koppel_resistor: 100
  sper_volts: 34
  grendelrelais: box
  arm_proof: arm
  through_block: []
  insulated_tracks: {}
  arrival: modern
  departure: modern
  arrival_venster: separate
  departure_venster: coupled
  single_line_venster: one
  fully_controlled: false
  transition: vertrokken
frame:
  fields: 24
  linialen: 10
  knobs:
    - {field: 2, route: A-D2, throw: right}
    - {field: 23, signal: E}
    - {field: 10, point: 3}
  contacts:
    - {id: "koppel:A-D2:A-D2@30", number: 257}
  locking:
    - route: D2-B
      points: {8: normal, 9: normal}
      excludes: []
catalogue:
  frame_types:
    - {fields: 12, linialen: 6}
    - {fields: 24, linialen: 10}
  reserve_fields: 2
  nok_numbers: {normal: 11, reverse: 12, exclusion: 21, release: 31}
  top_block: [201, 202, 251, 252]
  magnet_contacts: 6
  cores: [0.8, 1.5, 2.5]
  sight: 1000
  seen_leaving: 300
title:
  owner: Museumspoorlijn
  number: 1204
  drawn: AB
  checked: CD
  date: 1 mei 1952
  revision: B
accept:
  - rule: AR1
    about: A
    reason: the instrument dates from 1936
