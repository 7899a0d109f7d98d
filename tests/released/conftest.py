from tests.ui.conftest import clock, officers, qapp  # noqa: F401
