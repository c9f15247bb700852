"""Compiles and samples with cmdstanpy, in a process group of its own.

cmdstanpy gives no handle on the compilers and chains that it starts. Here they can all be killed.
"""

import contextlib
import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import numpy as np


def _end_with_parent(folder: Path) -> None:
    os.read(0, 1)  # returns when the parent closes the pipe, or dies
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(os.getpid())], check=False)
    elif os.fork() == 0:
        # The folder can only be removed for good by a process that outlives those that write to it.
        group = os.getpgrp()
        os.setsid()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)
        time.sleep(0.1)
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)


def _sample(cmdstanpy: Any, request: dict[str, Any], folder: Path) -> None:
    settings = request["settings"]
    fit = cmdstanpy.CmdStanModel(exe_file=request["executable"]).sample(
        data=request["data"],
        inits=request["starts"],
        seed=request["seed"],
        chains=settings["chains"],
        parallel_chains=min(settings["chains"], request["cores"]),
        iter_warmup=settings["warmup"],
        iter_sampling=settings["draws"],
        adapt_delta=settings["target_acceptance"],
        max_treedepth=settings["max_depth"],
        output_dir=folder,
        sig_figs=17,
        refresh=50,
        show_console=True,
        show_progress=False,
        force_one_process_per_chain=True,
    )
    draws = fit.draws().swapaxes(0, 1)
    names = np.array([name.partition("[")[0] for name in fit.column_names])
    arrays = {name: draws[:, :, names == name] for name in dict.fromkeys(names)}
    np.savez(
        folder / "draws.npz",
        **{
            name: array[:, :, 0] if name.endswith("__") else array for name, array in arrays.items()
        },
    )


def _serve(folder: Path) -> None:
    import cmdstanpy

    logging.getLogger("cmdstanpy").disabled = True
    request = json.loads((folder / "request.json").read_text(encoding="utf-8"))
    cmdstanpy.set_cmdstan_path(request["cmdstan"])
    if "stan_file" in request:
        cmdstanpy.compile_stan_file(request["stan_file"])
    else:
        _sample(cmdstanpy, request, folder)


def main(folder: Path) -> None:
    # Everything temporary, the compiler's files too, goes where it will be removed.
    os.environ["TMPDIR"] = tempfile.tempdir = str(folder)
    threading.Thread(target=_end_with_parent, args=(folder,), daemon=True).start()
    try:
        _serve(folder)
    except Exception as error:
        sys.exit(f"Error: {str(error) or repr(error)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
