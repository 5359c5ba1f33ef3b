# Reads the config, and defines what the other rule files share.

import os
import shlex
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# A checkout or an unpacked archive runs its own code, whichever copy is installed.
if Path("src/newton_anderson").is_dir():
    sys.path.insert(0, os.path.abspath("src"))
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [sys.path[0], os.environ.get("PYTHONPATH")])
    )

# Snakemake hands this path to the shell unquoted, so one with a space is found through PATH instead.
if shlex.quote(sys.executable) != sys.executable:
    folder, sys.executable = os.path.split(sys.executable)
    os.environ["PATH"] = os.pathsep.join([folder, os.environ["PATH"]])

from newton_anderson import project
from newton_anderson.config.reading import ConfigError
from newton_anderson.config.study import PUBLISHED_TABLES, REPRODUCTION, load_study
from newton_anderson.jobs import exit_quickly

exit_quickly()


def stop(message):
    """End with a message alone: Snakemake would put a traceback round any exception."""
    print(message, file=sys.stderr, flush=True)
    os._exit(1)


try:
    study = load_study(
        [Path(os.path.relpath(file)) for file in workflow.config_settings.configfiles],
        dict(workflow.config_settings.config),
    )
except ConfigError as error:
    stop(f"Config error: {error}")

# The audit and the manuscript need every experiment of the reproduction.
AUDITED = not study.missing_from_reproduction()
NOT_AUDITED = (
    "The audit and the manuscript need experiments that the config leaves out: "
    f"{', '.join(study.missing_from_reproduction())}."
)


def only_if(condition, message):
    """An input that stops the build, before any job, if its rule is needed and cannot run."""
    return lambda wildcards: [] if condition else stop(message)


def code(script):
    """A script and the modules that it imports. As inputs, editing any reruns just its users."""
    return [f"scripts/{script}", *project.modules_imported_by(Path("scripts", script))]


def one_of(names):
    return "|".join(names) or "(?!)"


def spec(wildcards):
    return study.specs[wildcards.name]


def user_files(wildcards):
    return study.user_files(wildcards.name)


def whole_machine(wildcards):
    """All the cores, so that no other job runs. On a cluster, the profile asks for a whole node."""
    return workflow.cores if workflow.local_exec and not workflow.remote_exec else 1


def memory_mb(wildcards):
    return 1000 + study.largest_n(wildcards.name) // 250


onstart:
    if not project.lock_folder():
        stop("Another build is running in this folder. Wait for it to end, or stop it.")
