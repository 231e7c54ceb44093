"""Describes the public interface as data. As a script, it prints that for a new release."""

import dataclasses
import inspect
import json
import re
from pathlib import Path

from rdec import derive, runtime
from rdec.derive.cli import main as derive_command
from rdec.runtime import rd
from rdec.runtime.cli import main as rdec_command

DOCS = Path(__file__).parents[2] / "docs"


def default(value):
    return type(value).__name__ if dataclasses.is_dataclass(value) else repr(value)


def parameters(function):
    return [
        {"name": x.name, "kind": x.kind.name}
        | ({} if x.default is x.empty else {"default": default(x.default)})
        for x in inspect.signature(function).parameters.values()
    ]


def attributes(thing):
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    return sorted({x for x in dir(thing) if x[0] != "_"} | {x.name for x in fields if x.init})


def names():
    """Return the parameters of each public name, and the bases and attributes of the classes."""
    found = {}
    for module in derive, runtime, rd:
        for name in module.__all__:
            thing, entry = getattr(module, name), {}
            if inspect.isclass(thing):
                entry["bases"] = [x.__name__ for x in thing.__mro__ if "rdec" not in x.__module__]
            if "Exception" not in entry.get("bases", ()):
                entry["parameters"] = parameters(thing)
                entry["attributes"] = attributes(thing) if inspect.isclass(thing) else []
            found[f"{module.__name__}.{name}"] = entry
    return found


def results():
    """Return the attributes of what the functions return."""
    scheme = derive.dec(3)
    things = {
        "dec": scheme,
        "method": derive.method("rk44"),
        "verify": derive.verify(scheme),
        "analyze": derive.analyze(scheme),
        "shu_osher": derive.shu_osher(scheme),
        "solve_ivp": runtime.solve_ivp(lambda t, y: -y, (0, 1), [1.0]),
        "interval": rd.interval(cells=3),
    }
    return {name: attributes(thing) for name, thing in things.items()}


def commands():
    """Return the arguments and the flags of each command."""
    found = {}
    for program, group in ("derive", derive_command), ("rdec", rdec_command):
        for name, command in {"": group, **group.commands}.items():
            found[f"{program} {name}".strip()] = {
                spelling: {
                    "required": x.required,
                    "values": 0 if getattr(x, "is_flag", False) else x.nargs,
                    "type": x.type.name,
                    "choices": list(getattr(x.type, "choices", ())),
                }
                for k, x in enumerate(command.params)
                for spelling in (x.opts if x.opts[0][0] == "-" else [f"argument {k}"])
            }
    return found


if __name__ == "__main__":
    code = re.findall(r"`+([^`]+)`", " ".join(x.read_text() for x in DOCS.glob("*.md")))
    documented = set(re.findall(r"\w+", " ".join(code)))
    promised = results()
    for key in "dec", "method", "shu_osher":  # these have attributes for rdec's own use too
        promised[key] = sorted(documented.intersection(promised[key]))
    interface = {"names": names(), "results": promised, "commands": commands()}
    sections = (
        f'"{title}": {{\n' + ",\n".join(f' "{k}": {json.dumps(x)}' for k, x in part.items()) + "\n}"
        for title, part in interface.items()
    )
    print("{" + ",\n".join(sections) + "}")
