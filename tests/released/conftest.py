from tests.ui.conftest import officers, qapp  # noqa: F401
