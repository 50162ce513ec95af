# An invented station with ATB on a double line with automatic block. Loop 3 has 1:15 points, loop 0 has 1:9.
format: 1
station: Elzenvliet
code: Ezv
electrified: true
atb: inbouw
post: {name: T, km: 32.900, side: below}
lines:
  A: {to: Aalderen, block: automatic, speed: 120}
  B: {to: Borgveld, block: automatic, speed: 120}
tracks:
  0:
    - {branch: 1}
    - {signal: C0, km: 32.450, facing: left, kind: starter}
    - {branch: 7}
  1:
    - {line: A, km: 29.400, traffic: out}
    - {signal: 101, km: 31.000, facing: left, kind: block}
    - {point: 1, km: 32.300, angle: 1:9}
    - {signal: C1, km: 32.450, facing: left, kind: starter}
    - {point: 7, km: 33.450, angle: 1:9}
    - {signal: B, km: 33.700, facing: left, kind: home}
    - {signal: 103, km: 35.000, facing: left, kind: block}
    - {line: B, km: 36.400, traffic: in}
  2:
    - {line: A, km: 29.400, traffic: in}
    - {signal: 102, km: 30.800, facing: right, kind: block}
    - {signal: A, km: 32.100, facing: right, kind: home}
    - {point: 3, km: 32.330, angle: 1:15}
    - {signal: D2, km: 33.300, facing: right, kind: starter}
    - {point: 5, km: 33.480, angle: 1:15}
    - {bridge: Vliet, km: 34.100, length: 80}
    - {signal: 104, km: 34.800, facing: right, kind: block}
    - {joint: G, km: 36.000, limit: true}
    - {line: B, km: 36.400, traffic: out}
  3:
    - {branch: 3}
    - {signal: D3, km: 33.300, facing: right, kind: starter}
    - {branch: 5}
frame:
  fields: 12
  linialen: 6
  knobs:
    - {field: 1, route: A-D3, throw: left}
    - {field: 1, route: A-D2, throw: right}
    - {field: 2, route: C0-101, throw: left}
    - {field: 2, route: C1-101, throw: right}
    - {field: 5, point: 1}
    - {field: 6, point: 3}
    - {field: 7, point: 7}
    - {field: 8, point: 5}
    - {field: 11, route: D3-104, throw: left}
    - {field: 11, route: D2-104, throw: right}
    - {field: 12, route: B-C1, throw: left}
    - {field: 12, route: B-C0, throw: right}
  contacts:
    - {id: "atb:RSR_A-D3:A-D3@45", number: 203}
    - {id: "koppel:A-D3:A-D3@30", number: 205}
    - {id: "koppel:A-D3:A-D3@60", number: 206}
    - {id: "sper:A-D2/A-D3:A-D2+A-D3@20", number: 209}
    - {id: "R3:v._A:A-D2+A-D3@20", number: 213}
    - {id: "inschakeling:A-D3:A-D3@20", number: 214}
    - {id: "veiligmelding:A-D2/A-D3:A-D2+A-D3@10", number: 217}
    - {id: "atb:RSR_A-D2:A-D2@45", number: 253}
    - {id: "koppel:A-D2:A-D2@30", number: 255}
    - {id: "koppel:A-D2:A-D2@60", number: 256}
    - {id: "inschakeling:A-D2:A-D2@20", number: 263}
    - {id: "koppel:C0-101:C0-101@30", number: 205}
    - {id: "koppel:C0-101:C0-101@60", number: 206}
    - {id: "sper:C0-101/C1-101:C0-101@20", number: 209}
    - {id: "inschakeling:C0-101:C0-101@20", number: 213}
    - {id: "R3:v._C0:C0-101@20", number: 214}
    - {id: "veiligmelding:C0-101/C1-101:C0-101@10", number: 217}
    - {id: "atb:RSR_C1-101:C1-101@45", number: 253}
    - {id: "koppel:C1-101:C1-101@30", number: 255}
    - {id: "koppel:C1-101:C1-101@60", number: 256}
    - {id: "sper:C0-101/C1-101:C1-101@20", number: 259}
    - {id: "inschakeling:C1-101:C1-101@20", number: 263}
    - {id: "R3:v._C1:C1-101@20", number: 264}
    - {id: "veiligmelding:C0-101/C1-101:C1-101@10", number: 267}
    - {id: "atb:RSR_D3-104:D3-104@45", number: 203}
    - {id: "koppel:D3-104:D3-104@30", number: 205}
    - {id: "koppel:D3-104:D3-104@60", number: 206}
    - {id: "sper:D2-104/D3-104:D3-104@20", number: 209}
    - {id: "inschakeling:D3-104:D3-104@20", number: 213}
    - {id: "R3:v._D3:D3-104@20", number: 214}
    - {id: "veiligmelding:D2-104/D3-104:D3-104@10", number: 217}
    - {id: "atb:RSR_D2-104:D2-104@45", number: 253}
    - {id: "koppel:D2-104:D2-104@30", number: 255}
    - {id: "koppel:D2-104:D2-104@60", number: 256}
    - {id: "sper:D2-104/D3-104:D2-104@20", number: 259}
    - {id: "inschakeling:D2-104:D2-104@20", number: 263}
    - {id: "R3:v._D2:D2-104@20", number: 264}
    - {id: "veiligmelding:D2-104/D3-104:D2-104@10", number: 267}
    - {id: "atb:RSR_B-C1:B-C1@45", number: 203}
    - {id: "koppel:B-C1:B-C1@30", number: 205}
    - {id: "koppel:B-C1:B-C1@60", number: 206}
    - {id: "sper:B-C1/B-C0:B-C0+B-C1@20", number: 209}
    - {id: "R3:v._B:B-C0+B-C1@20", number: 213}
    - {id: "inschakeling:B-C1:B-C1@20", number: 214}
    - {id: "veiligmelding:B-C1/B-C0:B-C0+B-C1@10", number: 217}
    - {id: "koppel:B-C0:B-C0@30", number: 255}
    - {id: "koppel:B-C0:B-C0@60", number: 256}
    - {id: "inschakeling:B-C0:B-C0@20", number: 263}
