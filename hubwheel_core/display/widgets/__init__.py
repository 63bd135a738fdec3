"""Pictures with controls, for JupyterLab."""

from .hub import *  # noqa: F403
from .labeling import *  # noqa: F403
from .wheel import *  # noqa: F403
