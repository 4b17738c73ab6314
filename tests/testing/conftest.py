import pytest
from hypothesis import Phase, settings


@pytest.fixture
def unshrunk():
    """A search stops at the first failure, and does not shrink it."""
    loaded = settings()
    settings.register_profile("unshrunk", loaded, phases=[Phase.generate])
    settings.register_profile("as-before", loaded)
    settings.load_profile("unshrunk")
    yield
    settings.load_profile("as-before")
