import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.analyses import commands
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.analyses.network.settings import NetworkSettings
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.settings import as_text


def test_a_confidence_level_means_its_tail():
    assert CovarSettings(quantile=0.95) == CovarSettings(quantile="0.05") == CovarSettings()
    assert CovarSettings(quantile=0.99).quantile == 0.01


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        (CovarSettings, {"quantile": 5}, "not a number from"),
        (CovarSettings, {"quantile": "nan"}, "not a number from"),
        (CovarSettings, {"quantile": 0.5}, "median"),
        (NetworkSettings, {"window": 30.5}, "whole number"),
        (NetworkSettings, {"kind": "other"}, "not one of tail"),
        (StressSettings, {"shocks": "SP500"}, "not of the form"),
        (StressSettings, {"shocks": ["X=1", "X=2"]}, "twice"),
        (StressSettings, {"rate": 5}, "write 5% as 0.05"),
    ],
)
def test_a_bad_value_is_explained(kind, options, message):
    with pytest.raises(sysrisk.InputError, match=message):
        kind(**options)


@given(st.lists(st.text('AB,"Δ&', min_size=1), unique=True))
def test_names_survive_being_written_as_text(names):
    assert CovarSettings(states=as_text(tuple(names))).states == tuple(names)


@pytest.mark.parametrize("command", commands().values(), ids=commands())
def test_defaults_pass_their_own_check_as_text(command):
    texts = {name: as_text(value) or None for name, value in command.settings().options().items()}
    assert command.settings(**texts) == command.settings()
