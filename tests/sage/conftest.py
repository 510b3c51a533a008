import pytest

from sage_runner import SageSession


@pytest.fixture(scope="session")
def sage():
    session = SageSession()
    yield session
    session.close()
