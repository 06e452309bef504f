import pytest

from support import tools_of


@pytest.fixture(autouse=True)
def no_process_is_left():
    yield
    assert tools_of() == []
