"""The cache of programs that CmdStan has compiled."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from quotacli.common.hashing import sha256
from quotacli.common.machine import cache_folder
from quotacli.engines import toolchain
from quotacli.engines.cmdstan_home import Installation
from quotacli.engines.problem import stan_source


@dataclass(frozen=True)
class CachedProgram:
    installation: Installation
    name: str

    @property
    def executable(self) -> Path:
        """Keyed by content, so that no date decides what is stale."""
        home, version = self.installation.path.resolve(), self.installation.version
        key = sha256(f"{home}\n{stan_source(self.name)}".encode())[:16]
        folder = cache_folder().absolute() / "cmdstan" / f"{version}-{key}"
        return folder / f"model{toolchain.EXECUTABLE_SUFFIX}"

    @property
    def _checksum(self) -> Path:
        return self.executable.with_suffix(".sha256")

    def is_sound(self) -> bool:
        """Whether the program is as it was compiled, and can start: a library may have gone."""
        try:
            whole = self._checksum.read_bytes() == sha256(self.executable.read_bytes()).encode()
        except OSError:
            return False
        return (
            whole
            and not toolchain.run([self.executable, "info"], self.installation.path).returncode
        )

    def keep(self, built: Path) -> None:
        self.executable.parent.mkdir(parents=True, exist_ok=True)
        part = self.executable.with_suffix(".part")
        shutil.copy2(built, part)
        self._checksum.write_bytes(sha256(built.read_bytes()).encode())
        part.replace(self.executable)
