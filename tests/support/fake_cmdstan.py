"""A stand-in for a CmdStan folder, which the real make and cmdstanpy can be run on.

Its compiler is a shell script, and every program it builds draws `x` from a normal distribution.
"""

import sys
from pathlib import Path

MAKEFILE = """\
CMDSTAN_VERSION := {version}
CXX = $(CURDIR)/compiler
%: %.stan
\tbin/stanc $<
\t$(CXX) $<
\t@test -s main.o || (echo "undefined reference to 'main'"; exit 1)
\tcp program $@
\techo $@ >> compiled.log
print-%: ; @echo $* = $($*)
"""

PROGRAM = r"""
import json, random, sys

if sys.argv[1] == "info":
    sys.exit(print("stan_version_major = %s\nstan_version_minor = %s" % RELEASE[:2]))
given = dict(each.split("=", 1) for each in sys.argv if "=" in each)
output, draws = given["file"], int(given["num_samples"])
version = dict(zip(("stan_version_major", "stan_version_minor", "stan_version_patch"), RELEASE))
sample = {"num_samples": draws, "num_warmup": int(given["num_warmup"]), "thin": 1}
head = {**version, "model": "model_model", "method": "sample", **sample, "save_warmup": "false"}
head |= {"algorithm": "hmc", "max_depth": 10, "metric": "diag_e", "id": given["id"]}
with open(output, "w") as file:
    file.writelines(f"# {key} = {value}\n" for key, value in head.items())
    file.write("lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,x.1\n")
    file.write("# Adaptation terminated\n# Step size = 1\n")
    file.write("# Diagonal elements of inverse mass matrix:\n# 1\n")
    random.seed(given["id"])
    file.writelines(f"0,1,1,1,1,0,0,{random.gauss(MEAN, 1)}\n" for _ in range(draws))
    file.write("# \n#  Elapsed Time: 1 seconds (Warm-up)\n#                1 seconds (Sampling)\n")
    file.write("#                2 seconds (Total)\n# \n")
# cmdstanpy 2 reads the settings from a file of their own.
sample |= {"save_warmup": False, "algorithm": {"value": "hmc", "hmc": {"max_depth": 10}}}
config = dict(zip(("stan_major_version", "stan_minor_version", "stan_patch_version"), RELEASE))
config |= {"model_name": "model_model", "method": {"value": "sample", "sample": sample}}
config |= {"id": int(given["id"]), "random": {"seed": 1}, "output": {"file": output}}
with open(output.removesuffix(".csv") + "_config.json", "w") as file:
    json.dump(config, file)
"""


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def fake_cmdstan(folder, version="2.40.0", mean=3):
    folder = Path(folder).absolute()
    (folder / "bin").mkdir(parents=True)
    (folder / "makefile").write_text(MAKEFILE.format(version=version))
    (folder / "main.o").write_text("built")
    (folder / "compiled.log").touch()
    script(folder / "bin" / "stanc", "true")
    # Like g++, it cannot find its parts without a $PATH.
    script(folder / "compiler", "/usr/bin/env | /usr/bin/env grep -q '^PATH=.'")
    release = tuple(version.partition("-")[0].split("."))
    (folder / "program").write_text(
        f"#!{sys.executable} -S\nRELEASE, MEAN = {release}, {mean}\n{PROGRAM}"
    )
    (folder / "program").chmod(0o755)
    return folder


def compilations(folder):
    return len((folder / "compiled.log").read_text().splitlines())
