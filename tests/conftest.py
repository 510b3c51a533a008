import signal

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A shell's & and nohup ignore these, and so would every command that a test means to interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)


def pytest_addoption(parser):
    parser.addoption(
        "--bound", type=int, default=1000, help="the largest k on which Sage and the checker agree"
    )
    parser.addoption("--bound-F", type=int, default=500, help="the same for F_k")
    parser.addoption(
        "--all-lengths",
        action="store_true",
        help="also test the transforms for k above 1.3 million (several minutes)",
    )


@pytest.fixture(scope="session")
def bound(request):
    return request.config.getoption("--bound")
