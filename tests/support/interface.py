"""Describes the public interface as data. As a script, it prints that for a new release."""

import dataclasses
import inspect
import json
import re
from functools import cache
from pathlib import Path

from click.testing import CliRunner

from rdec import derive, runtime
from rdec.derive.cli import main as derive_command
from rdec.runtime import rd
from rdec.runtime.cli import main as rdec_command

DOCS = Path(__file__).parents[2] / "docs"
#: Results that also have attributes for internal use. Only those in the manual are promised.
PARTLY_PUBLIC = (
    "dec",
    "dec.dense_output",
    "method",
    "shu_osher",
    "verify.first_failure",
    "DeC",
    "ImplicitDeC",
)
JSON_COMMANDS = (
    "weights --order 4 --nodes legendre",
    "tableau --order 2 --variant imex --embedded",
    "tableau --order 2 --variant imex --dense",
    "shu-osher --order 2 --variant imex",
    "verify --order 2",
    "analyze --order 2",
    "compare --order 2..3",
)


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


@cache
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


def decay(t, y):
    return -y


@cache
def results():
    """Return the attributes of what the functions return."""
    scheme = derive.dec(3)
    verification = derive.verify(scheme)
    things = {
        "dec": scheme,
        "dec.dense_output": scheme.dense_output,
        "method": derive.method("rk44"),
        "verify": verification,
        "verify.first_failure": verification.first_failure,
        "analyze": derive.analyze(scheme),
        "shu_osher": derive.shu_osher(scheme),
        "solve_ivp": runtime.solve_ivp(decay, (0, 1), [1.0]),
        "solve_ensemble": runtime.solve_ensemble(decay, (0, 1), [[1.0]])[0],
        "DeC": runtime.DeC(decay, 0, [1.0], 1),
        "ImplicitDeC": runtime.ImplicitDeC(decay, 0, [1.0], 1),
        "interval": rd.interval(cells=3),
    }
    return {name: attributes(thing) for name, thing in things.items()}


def json_keys(arguments):
    """Return the keys of what `derive` prints with these arguments and `--format json`."""
    done = CliRunner().invoke(derive_command, [*arguments.split(), "--format", "json"])
    return sorted(json.loads(done.stdout))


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


def words_in_the_manuals_code():
    text = "\n".join(x.read_text() for x in DOCS.glob("*.md"))
    code = re.findall(r"^```.*?^```|`[^`]+`", text, re.MULTILINE | re.DOTALL)
    return set(re.findall(r"\w+", " ".join(code)))


if __name__ == "__main__":
    documented, promised = words_in_the_manuals_code(), results()
    for key in PARTLY_PUBLIC:
        promised[key] = sorted(documented.intersection(promised[key]))
    interface = {
        "names": names(),
        "results": promised,
        "commands": commands(),
        "json": {arguments: json_keys(arguments) for arguments in JSON_COMMANDS},
    }
    sections = (
        f'"{title}": {{\n' + ",\n".join(f' "{k}": {json.dumps(x)}' for k, x in part.items()) + "\n}"
        for title, part in interface.items()
    )
    print("{" + ",\n".join(sections) + "}")
