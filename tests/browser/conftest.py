import sys

import pytest

from tests.driving import serving

SERVE = [sys.executable, "-m", "sysrisk", "serve"]


@pytest.fixture(scope="session")
def demo_site():
    with serving(SERVE) as address:
        yield address


@pytest.fixture(scope="session")
def us_site(workbook):
    with serving([*SERVE, workbook]) as address:
        yield address
