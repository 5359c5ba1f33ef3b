"""How the environments and configs of two sets of results differ."""

from collections.abc import Iterator
from typing import Any

_COMPUTING = ("numpy", "scipy", "mpmath")


def _arithmetic(provenance: dict[str, Any]) -> dict[str, str]:
    """What the last digits depend on. An earlier format lacks some of it."""
    packages, blas = provenance.get("packages", {}), provenance.get("blas", [])
    found = {name: packages.get(name) for name in _COMPUTING} | {
        "the BLAS": ", ".join(sorted({f"{b['internal_api']} {b['version']}" for b in blas})),
        "its kernel": ", ".join(sorted({b["architecture"] for b in blas if b["architecture"]})),
        "NumPy's SIMD": "simd" in provenance and (" ".join(provenance["simd"]) or "baseline"),
        "the C library": provenance.get("libc"),
        "the architecture": provenance.get("cpu", {}).get("architecture"),
        "the system": provenance.get("system"),
    }
    return {name: value for name, value in found.items() if value}


def same_arithmetic(here: dict[str, Any], there: dict[str, Any]) -> bool:
    is_known = all(
        _arithmetic(provenance) and not provenance.get("elsewhere") for provenance in (here, there)
    )
    return is_known and not any(_differences(_arithmetic(here), _arithmetic(there)))


def environment_differences(here: dict[str, Any], there: dict[str, Any]) -> list[str]:
    def described(provenance: dict[str, Any]) -> dict[str, str]:
        return _arithmetic(provenance) | {
            "Python": provenance["python"],
            "the CPU": provenance["cpu"]["model"],
        }

    sides = {"here": here, "there": there}
    if unknown := [name for name, provenance in sides.items() if "python" not in provenance]:
        return [f"not recorded {' or '.join(unknown)}"]
    mixed = [
        f"{name}, several were used"
        for name, provenance in sides.items()
        if provenance.get("elsewhere")
    ]
    return [*_differences(described(here), described(there)), *mixed]


def config_differences(here: dict[str, Any], there: dict[str, Any]) -> list[str]:
    if "config" not in here or "config" not in there:
        return ["not recorded"]
    return list(_settings_differences(here["config"], there["config"], ""))


def _differences(here: dict[str, str], there: dict[str, str]) -> Iterator[str]:
    for name, value in here.items():
        if there.get(name, value) != value:
            yield both(name, value, there[name])


def _settings_differences(here: Any, there: Any, path: str) -> Iterator[str]:
    if isinstance(here, list) and isinstance(there, list) and path.endswith("cases"):
        here, there = ({str(i): case for i, case in enumerate(side, 1)} for side in (here, there))
    if isinstance(here, dict) and isinstance(there, dict):
        for key in here | there:
            inner = f"{path}.{key}".removeprefix(".").removeprefix("experiments.")
            yield from _settings_differences(here.get(key), there.get(key), inner)
    elif isinstance(here, dict) != isinstance(there, dict) and None in (here, there):
        yield f"{path} is only {'there' if here is None else 'here'}"
    elif here != there:
        yield both(path, *("unset" if value is None else str(value) for value in (here, there)))


def both(column: str, here: object, there: object) -> str:
    return f"{column} is {here or 'empty'} here and {there or 'empty'} there"
