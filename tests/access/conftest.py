import pytest

import sysrisk
from tests.signing import PRICES, add_accounts, app_of, hash_cheaply


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("small") / "prices.csv"
    path.write_bytes(PRICES)
    return sysrisk.load(path)


@pytest.fixture
def staffed(home, monkeypatch):
    """A store with an account for each role."""
    hash_cheaply(monkeypatch)
    add_accounts()


@pytest.fixture
def app(staffed, small):
    return app_of(small)
