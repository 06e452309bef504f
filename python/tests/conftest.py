import pytest

from support import needs, tools_of


@pytest.fixture(autouse=True)
def no_process_is_left():
    yield
    assert tools_of() == []


@pytest.fixture
def close_samplers(monkeypatch, no_process_is_left):
    """A study and its sampler live on in the log of a failed trial."""
    sampler, used = needs("peaktrack.optuna").Sampler, []
    sample = sampler.sample_relative
    monkeypatch.setattr(sampler, "sample_relative", lambda self, *rest: used.append(self) or sample(self, *rest))
    yield
    for each in used:
        each.close()
