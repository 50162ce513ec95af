format: 1
station: Los
lines: {A: {block: III}, B: {block: III}}
tracks:
  2:
    - {line: A, km: 1.000, traffic: in}
    - {point: 9, km: 1.800, worked: hand, lock: none}
    - {signal: A, km: 2.000, facing: right, kind: home}
    - {line: B, km: 3.000, traffic: out}
  3: [{branch: 9}, {buffer: J9, km: 1.950}]
