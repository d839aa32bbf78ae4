"""Let a command take a group of options as one argument, so that each option is declared once."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any, NamedTuple


class Option(NamedTuple):
    declaration: Any  # an `Annotated` type, as Typer reads it
    default: Any = None


@dataclass(frozen=True, eq=False)
class Group:
    """Annotate an argument with this. It is then given `build(**values of the options)`."""

    options: Mapping[str, Option]
    build: Callable[..., Any]


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer must see it, with each group's options in the place of its argument."""
    groups: dict[str, Group] = {}
    parameters = []
    for name, parameter in inspect.signature(command).parameters.items():
        group = next(iter(getattr(parameter.annotation, "__metadata__", ())), None)
        if isinstance(group, Group):
            groups[name] = group
            parameters += [
                inspect.Parameter(own, parameter.KEYWORD_ONLY, default=default, annotation=declared)
                for own, (declared, default) in group.options.items()
            ]
        else:
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

    @wraps(command)
    def flat(**values: Any) -> None:
        built = {
            name: group.build(**{own: values.pop(own) for own in group.options})
            for name, group in groups.items()
        }
        command(**built, **values)

    flat.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flat
