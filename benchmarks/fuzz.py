"""Damaged scenarios and data files through `check` and `init --from`, which must never crash.

    python -m benchmarks.fuzz SECONDS SEED [FOLDER ...]

Each FOLDER holds a quotacli.yaml with its files, to damage beside the examples of `init`. The first
input of each fault is kept in fuzz-faults/. It needs POSIX signals.
"""

import io
import random
import re
import shutil
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path

from quotacli import api
from quotacli.api.workflows.init import init, init_from

EXAMPLES = ("wolf", "lynx", "bear", "moose", "ungulate", "bag", "predation", "viability")
LONGEST_CPU_SECONDS = 20
_TOKEN = re.compile(rb'[^\s,;:"<>=\[\]{}]+')
ODD_VALUES = [
    each.encode()
    for each in (
        *"0 -1 0.5 1e9 1e400 1e-400 nan inf NA null ~ true 999 1904 2020 9999 2019/20".split(),  # noqa: SIM905
        *"2020* 1,081 1.081 ² ٣ 5% =A1 #N/A *a &a << [] {} [[1]] {a:1} total year".split(),  # noqa: SIM905
        *("", " ", '"', "\n", "\0", "\ufeff", "8 (7-9)", "8 ± 0", "8 ± 900%", "0 (0% CI 0-0)"),
        *("9" * 5000, "2020-02-30", "1/2/03", "A1:XFD1048576", "_xD800_", "{x}", "[/b]", "5+"),
    )
]


def damaged(content: bytes, rng: random.Random) -> bytes:
    if content.startswith(b"PK") and rng.random() < 0.95:
        return _damaged_part(content, rng)
    for _ in range(rng.choice((1, 1, 1, 2, 3, 8))):
        content = _changed_once(content, rng)
    return content


def _damaged_part(content: bytes, rng: random.Random) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        names = old.namelist()
        weights = [20 if re.search("sheet|content.xml|book.xml|shared", n) else 1 for n in names]
        (chosen,) = rng.choices(names, weights)
        for name in names:
            new.writestr(name, damaged(old.read(name), rng) if name == chosen else old.read(name))
    return packed.getvalue()


def _changed_once(content: bytes, rng: random.Random) -> bytes:
    tokens = list(_TOKEN.finditer(content))
    if not tokens or content.startswith((b"\xd0\xcf", b"PK")) or rng.random() < 0.05:
        at = rng.randrange(len(content) + 1)
        return content[:at] + rng.randbytes(1) + content[at + 1 :]
    if b"\n" in content.strip() and rng.random() < 0.3:
        lines = content.split(b"\n")
        start = rng.randrange(len(lines))
        lines[start : start + rng.choice((0, 1, 1, 5, 1000))] = rng.choices(
            lines, k=rng.randrange(2)
        )
        return b"\n".join(lines)
    figures = [each for each in tokens if each[0][:1].isdigit()]
    token = rng.choice(figures if figures and rng.random() < 0.5 else tokens)
    new = rng.choice(ODD_VALUES) if rng.random() < 0.7 else rng.choice(tokens)[0]
    if rng.random() < 0.15:
        return _TOKEN.sub(lambda each: new if each[0] == token[0] else each[0], content)
    return content[: token.start()] + new + content[token.end() :]


def _give_up(*_: object) -> None:
    raise KeyboardInterrupt("too slow")  # no reader takes this for damage


def outcome(path: Path, with_init: bool) -> str:
    """`read`, `refused`, or the fault with its place in the source."""
    signal.setitimer(signal.ITIMER_PROF, LONGEST_CPU_SECONDS)
    try:
        if with_init:
            init_from(path.parent / "proposed", [path], force=True)
        else:
            api.check(path.parent).text("json")
    except api.InputError:
        return "refused"
    except (Exception, KeyboardInterrupt) as error:
        if isinstance(error, KeyboardInterrupt) and not error.args:
            raise
        frames = traceback.extract_tb(error.__traceback__)
        last = [each for each in frames if "/quotacli/" in each.filename][-1]
        return f"{type(error).__name__}-{Path(last.filename).stem}-{last.name}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "read"


def main(seconds: float, seed: int, folders: list[Path], work: Path) -> None:
    signal.signal(signal.SIGPROF, _give_up)
    for example in EXAMPLES:
        init(work / example, example, force=False)
    for number, folder in enumerate(folders):
        shutil.copytree(folder, work / str(number))
    files = sorted(path for path in work.glob("*/*.*") if path.suffix != ".json")
    rng, outcomes, end = random.Random(seed), Counter[str](), time.monotonic() + seconds
    while time.monotonic() < end:
        whole = (path := rng.choice(files)).read_bytes()
        path.write_bytes(damaged(whole, rng))
        found = outcome(path, with_init=path.suffix != ".yaml" and rng.random() < 0.25)
        outcomes[found] += 1
        if found not in ("read", "refused") and outcomes[found] == 1:
            print(found, "in", path.name, flush=True)
            shutil.copytree(path.parent, Path("fuzz-faults", found), dirs_exist_ok=True)
        path.write_bytes(whole)
    print(f"{outcomes.total()} inputs in {time.process_time():.0f} s of CPU: {dict(outcomes)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(float(sys.argv[1]), int(sys.argv[2]), list(map(Path, sys.argv[3:])), Path(scratch))
