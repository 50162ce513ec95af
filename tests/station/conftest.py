import pytest

from stelknop.findings import StationError
from stelknop.station.reader import parse_station

LOOP = """\
format: 1
station: Lus
lines:
  A: {to: West, block: III}
tracks:
  1:
    - {line: A, km: 3.000}
    - {signal: A, km: 4.000, facing: right, kind: home}
    - {point: 1, km: 4.200}
    - {signal: D1, km: 4.620, facing: right, kind: starter}
    - {point: 2, km: 4.700}
    - {line: B, km: 5.900}
  2:
    - {branch: 1}
    - {signal: D2, km: 4.620, facing: right, kind: starter}
    - {branch: 2}
"""


@pytest.fixture(scope="session")
def loop():
    """The text of a small passing loop. The tests count its lines and columns by hand."""
    return LOOP


@pytest.fixture
def faults():
    """The findings for which a text is refused."""

    def read(text):
        with pytest.raises(StationError) as caught:
            parse_station(text, "x.yaml")
        return caught.value.findings

    return read
