"""Three-way conflict analysis: the packages of issues that a group can agree on.

The public names are listed in ``__init__.pyi``. Each is imported when it is first used.
"""

import lazy_loader as _lazy_loader

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
