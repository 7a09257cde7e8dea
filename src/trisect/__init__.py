"""Three-way conflict analysis: the packages of issues that a group can agree on.

The public names are listed in ``__init__.pyi``. Each is imported when it is first used.
"""

from importlib import import_module as _import_module

import lazy_loader as _lazy_loader

from trisect.base.presentation import Presentable as _Presentable

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)

_Presentable._view = lambda name: _import_module(f"trisect.views.{name}")
