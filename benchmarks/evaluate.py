"""The cost of `evaluate` on the real lynx data, with the fits already stored."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import LYNX, quotacli


def main() -> None:
    with TemporaryDirectory() as folder:
        runs: dict[str, list[str | Path]] = {
            "fit": ["fit"],
            "evaluate": ["evaluate"],
            "evaluate --stress": ["evaluate", "--stress"],
            "evaluate --plot": ["evaluate", "--plot", Path(folder) / "tradeoff.png"],
            "evaluate --tune": ["evaluate", "--tune"],
        }
        for name, arguments in runs.items():
            run = quotacli(*arguments, *LYNX, "--out", folder, "--quiet")
            print(f"{name:20}{run.seconds:7.1f} s{run.megabytes:7.0f} MB")


if __name__ == "__main__":
    main()
