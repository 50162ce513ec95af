import pytest

from bench.maps import Result


@pytest.fixture
def imported(tmp_path):
    """Imports a sketch. Whatever the map is like, the station must be proved and lie flat."""

    def imported(sketch, **options):
        result = Result(sketch.write(tmp_path / "map.json"), **options)
        assert result.is_proved()
        assert not {"IN19", "IN20", "IN21", "IN22"}.intersection(result.warnings)
        return result

    return imported
