"""Fire Dispatch as pip installs it. The library is ``firedispatch.core``."""
