"""The `quotacli` program: its commands, its signals and its exit codes."""

import io
import logging
import os
import signal
import sys
from importlib import import_module
from pkgutil import iter_modules
from types import FrameType
from typing import Annotated, NoReturn

import typer

from quotacli import __version__
from quotacli.cli import commands
from quotacli.cli.help import Command, Program
from quotacli.common.errors import QuotacliError
from quotacli.common.text import printable

INTERRUPTED = 128 + signal.SIGINT

app = typer.Typer(
    cls=Program,
    no_args_is_help=True,
    epilog="`quotacli COMMAND --help` shows a command's options, with an example. For a first "
    "look, on simulated data: `quotacli forecast demo`.",
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for name in (module.name for module in iter_modules(commands.__path__)):
    app.command(cls=Command)(getattr(import_module(f"{commands.__name__}.{name}"), name))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"quotacli {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Harvest advice for small populations of large carnivores.

    Exit codes: 0 done, 1 a failure of the disk or an engine, 2 a mistake in the command line,
    scenario or data, 3 a fit that did not converge.
    """


def run(arguments: list[str]) -> int:
    """One command, to its exit code. No failure shows a traceback unless $QUOTACLI_DEBUG is set."""
    try:
        try:
            app(arguments, prog_name="quotacli")
        finally:
            sys.stdout.flush()
    except SystemExit as ending:
        return int(ending.code or 0)
    except QuotacliError as error:
        print(printable(str(error)), file=sys.stderr)
        return error.exit_code
    except BrokenPipeError:
        return 1
    except Exception as error:
        if os.environ.get("QUOTACLI_DEBUG"):
            raise
        is_ours = not isinstance(error, OSError | MemoryError)
        remedy = (
            " This is a fault in quotacli: set QUOTACLI_DEBUG=1 to see where." if is_ours else ""
        )
        print(printable(f"{type(error).__name__}: {error}.{remedy}"), file=sys.stderr)
        return 1
    return 0


def main() -> NoReturn:
    # The arrays are small, and the cores belong to the chains.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Matplotlib remarks on its font cache, which would break the silence of --quiet.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    received: list[int] = []

    def stop(number: int, frame: FrameType | None) -> None:
        """Unwind as for Ctrl-C, which the embedded sampler watches for with its own handler."""
        received.append(number)
        handler = signal.getsignal(signal.SIGINT)
        (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)

    signal.signal(signal.SIGTERM, stop)
    try:
        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = INTERRUPTED
    try:
        sys.stdout.flush()
    except OSError:  # reported already; Python would say it again on the way out
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(128 + received[0] if received else code)
