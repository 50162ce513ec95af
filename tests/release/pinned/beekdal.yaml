# An invented station on a double line with Blokstelsel III: two main tracks, a loop and a goods siding.
format: 1
station: Beekdal
code: Bkd
post: {name: T, km: 12.650, side: below}
lines:
  A: {to: Aalderen, block: III, speed: 120}
  B: {to: Borgveld, block: III, speed: 120}
tracks:
  1:
    - {line: A, km: 10.800, traffic: out}
    - {point: 1A, km: 12.200}
    - {signal: C1, km: 12.400, facing: left, kind: starter}
    - {point: 9B, km: 13.100}
    - {signal: B, km: 13.300, facing: left, kind: home}
    - {signal: Bv, km: 14.300, facing: left, kind: distant}
    - {line: B, km: 14.500, traffic: in}
  2:
    - {line: A, km: 10.800, traffic: in}
    - {signal: Av, km: 11.000, facing: right, kind: distant}
    - {signal: A, km: 12.000, facing: right, kind: home}
    - {point: 1B, km: 12.260}
    - {point: 3, km: 12.300}
    - {signal: D2, km: 12.900, facing: right, kind: starter}
    - {point: 7, km: 13.000}
    - {point: 9A, km: 13.040}
    - {line: B, km: 14.500, traffic: out}
  3:
    - {branch: 3}
    - {signal: C3, km: 12.400, facing: left, kind: starter}
    - {point: 5, km: 12.500, worked: hand, lock: key}
    - {signal: D3, km: 12.900, facing: right, kind: starter}
    - {branch: 7}
  4:
    - {branch: 5}
    - {derailer: S5, km: 12.560, worked: hand, lock: key}
    - {buffer: J4, km: 12.800}
links:
  - [1A, 1B]
  - [9A, 9B]
movements:
  - {from: A, to: D2}
  - {from: A, to: D3}
  - {from: B, to: C1}
  - {from: B, to: C3}
  - {from: C1, to: A}
  - {from: C3, to: A}
  - {from: D2, to: B}
  - {from: D3, to: B}
frame:
  fields: 12
  linialen: 6
  knobs:
    - {field: 1, route: A-D3, throw: left}
    - {field: 1, route: A-D2, throw: right}
    - {field: 2, route: C1-A, throw: left}
    - {field: 2, route: C3-A, throw: right}
    - {field: 5, point: 1A}
    - {field: 6, point: 3}
    - {field: 7, point: 7}
    - {field: 8, point: 9A}
    - {field: 11, route: D3-B, throw: left}
    - {field: 11, route: D2-B, throw: right}
    - {field: 12, route: B-C1, throw: left}
    - {field: 12, route: B-C3, throw: right}
  contacts:
    - {id: "inductor:Ontbl._A:A-D2+A-D3@0", number: 201}
    - {id: "sleutelkastje:5:A-D3@0", number: 203}
    - {id: "koppel:A-D3:A-D3@30", number: 205}
    - {id: "koppel:A-D3:A-D3@60", number: 206}
    - {id: "sper:A-D2/A-D3:A-D2+A-D3@20", number: 209}
    - {id: "R1:v._A:A-D3@20", number: 213}
    - {id: "R3:v._A:A-D2+A-D3@20", number: 214}
    - {id: "veiligmelding:A-D2/A-D3:A-D2+A-D3@10", number: 217}
    - {id: "koppel:A-D2:A-D2@30", number: 255}
    - {id: "koppel:A-D2:A-D2@60", number: 256}
    - {id: "R1:v._A:A-D2@20", number: 263}
    - {id: "vrij:Bovenvenster_Ontbl._A:A-D2+A-D3@90", number: 264}
    - {id: "inductor:Blok_n._A:C1-A+C3-A@0", number: 201}
    - {id: "koppel:C1-A:C1-A@30", number: 205}
    - {id: "koppel:C1-A:C1-A@60", number: 206}
    - {id: "sper:C1-A/C3-A:C1-A@20", number: 209}
    - {id: "R1:n._A:C1-A+C3-A@20", number: 213}
    - {id: "R3:n._A:C1-A+C3-A@20", number: 214}
    - {id: "veiligmelding:C1-A/C3-A:C1-A@10", number: 217}
    - {id: "koppel:C3-A:C3-A@30", number: 255}
    - {id: "koppel:C3-A:C3-A@60", number: 256}
    - {id: "sper:C1-A/C3-A:C3-A@20", number: 259}
    - {id: "R4:n._A:houd:C1-A+C3-A@90", number: 263}
    - {id: "R5:n._A:C1-A+C3-A@0", number: 264}
    - {id: "veiligmelding:C1-A/C3-A:C3-A@10", number: 267}
    - {id: "inductor:Blok_n._B:D2-B+D3-B@0", number: 201}
    - {id: "koppel:D3-B:D3-B@30", number: 205}
    - {id: "koppel:D3-B:D3-B@60", number: 206}
    - {id: "sper:D2-B/D3-B:D3-B@20", number: 209}
    - {id: "R1:n._B:D2-B+D3-B@20", number: 213}
    - {id: "R3:n._B:D2-B+D3-B@20", number: 214}
    - {id: "veiligmelding:D2-B/D3-B:D3-B@10", number: 217}
    - {id: "koppel:D2-B:D2-B@30", number: 255}
    - {id: "koppel:D2-B:D2-B@60", number: 256}
    - {id: "sper:D2-B/D3-B:D2-B@20", number: 259}
    - {id: "R4:n._B:houd:D2-B+D3-B@90", number: 263}
    - {id: "R5:n._B:D2-B+D3-B@0", number: 264}
    - {id: "veiligmelding:D2-B/D3-B:D2-B@10", number: 267}
    - {id: "inductor:Ontbl._B:B-C1+B-C3@0", number: 201}
    - {id: "sleutelkastje:5:B-C3@0", number: 203}
    - {id: "koppel:B-C1:B-C1@30", number: 205}
    - {id: "koppel:B-C1:B-C1@60", number: 206}
    - {id: "sper:B-C1/B-C3:B-C1+B-C3@20", number: 209}
    - {id: "R1:v._B:B-C1@20", number: 213}
    - {id: "R3:v._B:B-C1+B-C3@20", number: 214}
    - {id: "veiligmelding:B-C1/B-C3:B-C1+B-C3@10", number: 217}
    - {id: "koppel:B-C3:B-C3@30", number: 255}
    - {id: "koppel:B-C3:B-C3@60", number: 256}
    - {id: "R1:v._B:B-C3@20", number: 263}
    - {id: "vrij:Bovenvenster_Ontbl._B:B-C1+B-C3@90", number: 264}
