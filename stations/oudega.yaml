# An invented station as the first electric frames were built: earth return, the two older arrival builds,
# the obsolete departure build, a dubbele trekking without arm contacts, and a grendelrelais in a reserve
# field. All but the last get a warning.
format: 1
station: Oudega
post: {name: T, km: 8.600, side: below}
practice: {return: earth, departure: obsolete, koppel_resistor: 84, grendelrelais: frame, arm_proof: veiligmelding}
lines:
  A: {to: Aalderen, block: III, arrival: oldest}
  B: {to: Borgveld, block: III, arrival: later}
tracks:
  4:
    - {branch: 4}
    - {derailer: S4, km: 8.800, worked: hand, lock: grendel}
    - {buffer: J4, km: 8.950}
  1:
    - {line: A, km: 7.000, traffic: out}
    - {signal: C1, km: 8.400, facing: left, kind: starter}
    - {point: 4, km: 8.750, worked: hand, lock: grendel}
    - {signal: C1v, km: 9.000, facing: left, kind: distant}
    - {signal: B, km: 9.000, facing: left, kind: home}
    - {signal: Bv, km: 9.800, facing: left, kind: distant}
    - {line: B, km: 10.000, traffic: in}
  2:
    - {line: A, km: 7.000, traffic: in}
    - {signal: Av, km: 7.400, facing: right, kind: distant, arms: two}
    - {signal: A, km: 8.200, facing: right, kind: home, arms: two}
    - {point: 1, km: 8.380}
    - {signal: D2, km: 8.760, facing: right, kind: starter}
    - {point: 2, km: 8.830}
    - {line: B, km: 10.000, traffic: out}
  3:
    - {branch: 1}
    - {signal: D3, km: 8.760, facing: right, kind: starter}
    - {branch: 2}
