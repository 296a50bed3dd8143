"""Runs clang-format and clang-tidy over every source, tests too.

clang-tidy takes a quarter of a minute for a Qt source, so a pass is remembered by everything that could change it:
the tool, its settings, the compiler's flags, the source, and the project headers that it includes.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "buswright-lint"
FORMAT = "clang-format-19"
TIDY = "clang-tidy-19"
INCLUDE = re.compile(rb'^#include "(.+\.h)"', re.MULTILINE)


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def sources() -> list[Path]:
    listed = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.cpp", "*.h")
    return [ROOT / name for name in listed.split("\0") if (ROOT / name).is_file()]


@functools.cache
def with_includes(path: Path) -> frozenset[Path]:
    headers = (ROOT / name.decode() for name in INCLUDE.findall(path.read_bytes()))
    return frozenset([path]).union(*(with_includes(header) for header in headers))


def flags_of(command: str) -> list[str]:
    """What bears on the meaning of the code. GCC's precompiled headers and warnings mean nothing to clang."""
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std=", "-fPIC"))]
    return flags + [f"-isystem{folder}" for word, folder in zip(words, words[1:]) if word == "-isystem"]


def tidy(source: Path, flags: list[str], tool: str) -> bool:
    key = hashlib.sha256((tool + " ".join(flags).replace(str(ROOT), "")).encode())
    for path in [ROOT / ".clang-tidy", *sorted(with_includes(source))]:
        key.update(path.relative_to(ROOT).as_posix().encode() + path.read_bytes())
    passed = CACHE / key.hexdigest()
    if passed.exists():
        return True
    result = subprocess.run([TIDY, "--quiet", str(source), "--", *flags], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    passed.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with compile_commands.json")
    parser.add_argument("--fix", action="store_true", help="format the sources instead of checking their format")
    arguments = parser.parse_args()

    files = sources()
    mode = ["-i"] if arguments.fix else ["--dry-run", "--Werror"]
    formatted = subprocess.run([FORMAT, *mode, *map(str, files)]).returncode == 0

    CACHE.mkdir(parents=True, exist_ok=True)
    entries = json.loads((arguments.build / "compile_commands.json").read_text())
    flags = {Path(entry["file"]): flags_of(entry["command"]) for entry in entries}
    tool = output_of(TIDY, "--version").split("Host CPU")[0]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        # A source for another system is in no command; it is checked with the flags of its neighbours.
        by_folder = {path.parent: words for path, words in flags.items()}
        units = [path for path in files if path.suffix == ".cpp"]
        results = list(pool.map(lambda path: tidy(path, flags.get(path) or by_folder[path.parent], tool), units))
    print(f"Format: {'clean' if formatted else 'differs'}. Lint: {results.count(False)} of {len(units)} sources fail.")
    return 0 if formatted and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
