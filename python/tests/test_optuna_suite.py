"""Optuna's own tests for samplers, which came with its release 4.8."""

import pytest

from support import needs

suite = needs("optuna.testing.pytest_samplers")
Sampler = needs("peaktrack.optuna").Sampler


@pytest.mark.usefixtures("close_samplers")
class TestSampler(suite.BasicSamplerTestCase, suite.RelativeSamplerTestCase, suite.SingleOnlySamplerTestCase):
    @pytest.fixture
    def sampler(self):
        return lambda: Sampler(seed=1)
