import os

import pytest

from tests.browser import jupyter


@pytest.fixture(scope="module")
def browser():
    if jupyter.chromium() is None:
        message = "Chromium was not found: install it, or set POD_TEACH_CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with jupyter.browser() as browser:
        yield browser
