import pytest

from live_pages import browser_tab, visitor


@pytest.fixture(scope="module")
def tab():
    with browser_tab() as page:
        yield page


@pytest.fixture
def visit(tab, tmp_path):
    with visitor(tab, tmp_path) as opened:
        yield opened
