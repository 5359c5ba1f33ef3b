"""Which kernels a job is given."""

import subprocess
import sys

import pytest

from newton_anderson.provenance.environment import DISABLED, ENABLED, KERNEL, choose_kernels

WIDE = "X86_V4 AVX512_ICL AVX512_SPR"
XEON = {"baseline": ["X86_V2"], "found": ["X86_V3", *WIDE.split()]}
ZEN = {"baseline": ["X86_V2"], "found": ["X86_V3"], "not found": WIDE.split()}
OLDER_NUMPY = {"baseline": ["SSE2"], "found": ["AVX", "FMA3", "AVX2", "AVX512F"]}
SANDY_BRIDGE = {"baseline": ["X86_V2"], "not found": ["X86_V3", *WIDE.split()]}
ARM = {"baseline": ["NEON", "ASIMD"], "found": ["SVE"]}


@pytest.mark.parametrize(
    ("environment", "cpu", "pinned", "expected"),
    [
        ({}, XEON, True, {KERNEL: "Haswell", DISABLED: WIDE}),
        ({}, ZEN, True, {KERNEL: "Haswell", DISABLED: WIDE}),
        ({}, OLDER_NUMPY, True, {KERNEL: "Haswell", DISABLED: "AVX512F"}),
        ({}, SANDY_BRIDGE, True, {}),
        ({}, ARM, True, {}),
        ({}, XEON, False, {}),
        ({KERNEL: "Nehalem"}, XEON, True, {KERNEL: "Nehalem", DISABLED: WIDE}),
        ({ENABLED: "X86_V3"}, XEON, True, {KERNEL: "Haswell", ENABLED: "X86_V3"}),
    ],
)
def test_the_choice(environment, cpu, pinned, expected):
    assert choose_kernels(environment, cpu, pinned) == expected


def test_importing_the_package_changes_no_variable():
    program = (
        "import os; was = dict(os.environ); import newton_anderson.cli; print(was == os.environ)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True\n"
