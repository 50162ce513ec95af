# The other ways in which a file may be written, on falling kilometres.
FORMAT: "1"
Station: Mariënberg
code: NO
Apparatus: Electric
electrified: nee
atb: none
movements: ~
x-leftward: &leftward {facing: LEFT, kind: starter}
post: {km: "14,700", tableau: yes}
lines:
  010: {to: 1.10, block: a}
  B:
practice: {first_stop: off, through_block: [], overlap: "0"}
coding: {table: today}
tracks:
  "1":
    - {line: 010, km: 16+000}
    - {Signal: A, KM: "15,000", facing: right, kind: home}
    - {point: 1, km: 14.8, angle: "1 : 12"}
    - {signal: C1, km: 14.720, <<: *leftward}
    - signal: D1
      km: 14,400
      facing: right
      kind: starter
    - {point: 2, km: 14.320}
    - {signal: B, km: 14.100, facing: left, kind: home}
    - {line: B, km: 13}
  twee: [1, {signal: C2, km: 14.720, <<: *leftward}, {signal: D2, km: 14.4, facing: right, kind: starter}, 2]
links:
