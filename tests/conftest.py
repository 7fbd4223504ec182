import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

# The tests run on every core already, and the workbooks that they share are slow to collect.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(20_000, 20, 100)

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
# For a longer hunt: pytest -m hypothesis --hypothesis-profile=thorough
settings.register_profile(
    "thorough", settings.get_profile("quick"), derandomize=False, max_examples=500
)
settings.load_profile("quick")

# `scripts/windows` names these files itself.
collect_ignore = ["windows"]


def pytest_runtest_setup(item):
    if item.get_closest_marker("libreoffice") and not shutil.which("soffice"):
        reason = "LibreOffice (soffice) is not on the PATH"
        if os.environ.get("ROCKSPAN_REQUIRE_LIBREOFFICE"):
            pytest.fail(reason)
        pytest.skip(reason)
