"""Lets commands share groups of flags, which Typer wants spelt out in each signature."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, get_type_hints

import typer

Text = str | None
Texts = list[str] | None


def flag(*names: str, takes: str | None = None, help: str) -> Any:
    """An option whose help states its own default."""
    return typer.Option(*names, metavar=takes, help=help, show_default=False)


class Flags:
    """A subclass declares flags as annotated attributes, with their defaults."""

    def __init__(self, **values: Any) -> None:
        vars(self).update(values)
        self.check()

    def check(self) -> None:
        """Refuse at once what the library would refuse only after its work."""

    def given(self) -> dict[str, Any]:
        """The flags that the user set, as keywords for the library."""
        defaults = type(self)
        return {
            name: value for name, value in vars(self).items() if value != getattr(defaults, name)
        }


def expand_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Replace each parameter whose type is a group of flags with the flags themselves."""
    parameters: list[inspect.Parameter] = []
    groups: dict[str, tuple[type[Flags], list[str]]] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        group = parameter.annotation
        if not (isinstance(group, type) and issubclass(group, Flags)):
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
            continue
        flags = get_type_hints(group, include_extras=True)
        groups[name] = group, list(flags)
        parameters += [
            inspect.Parameter(
                flag, parameter.KEYWORD_ONLY, default=getattr(group, flag), annotation=hint
            )
            for flag, hint in flags.items()
        ]

    @functools.wraps(command)
    def expanded(**values: Any) -> None:
        filled = {
            name: group(**{flag: values.pop(flag) for flag in flags})
            for name, (group, flags) in groups.items()
        }
        command(**values, **filled)

    vars(expanded)["__signature__"] = inspect.Signature(parameters)
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded
