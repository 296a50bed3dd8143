"""Runs clang-format and clang-tidy over every source, tests too, and compiles those for Windows with MinGW.

clang-tidy takes seconds for each source, so a pass is remembered by everything that could change it:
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
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "buswright-lint"
FORMAT = "clang-format-19"
TIDY = "clang-tidy-19"
CLANG = "clang++-19"
INCLUDE = re.compile(rb'^#include "(.+\.h)"', re.MULTILINE)
LIBRARY_INCLUDE = re.compile(rb"^#include <(.+)>", re.MULTILINE)

Flags = tuple[str, ...]
MOC = "/usr/lib/qt6/libexec/moc"
MINGW = "x86_64-w64-mingw32-g++-posix"
# Qt's headers are the same for both systems, and the system's own come last.
WINDOWS_FLAGS: Flags = ("-DNOMINMAX", "-DWIN32_LEAN_AND_MEAN", "-D_WIN32_WINNT=0x0A00", "-idirafter/usr/include")
WARNINGS: Flags = ("-Wall", "-Wextra", "-Wpedantic", "-Wno-missing-field-initializers", "-Werror")
PLUGIN = ROOT / ".ci" / "own_code_only.cpp"
PLUGIN_FLAGS: Flags = ("-std=c++20", "-isystem/usr/lib/llvm-19/include")


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def sources() -> list[Path]:
    listed = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.cpp", "*.h")
    return [ROOT / name for name in listed.split("\0") if (ROOT / name).is_file()]


@functools.cache
def with_includes(path: Path) -> frozenset[Path]:
    headers = (ROOT / name.decode() for name in INCLUDE.findall(path.read_bytes()))
    return frozenset([path]).union(*(with_includes(header) for header in headers))


def flags_of(command: str) -> Flags:
    """What bears on the meaning of the code. GCC's precompiled headers and warnings mean nothing to clang."""
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std=", "-fPIC"))]
    return (*flags, *(f"-isystem{folder}" for word, folder in zip(words, words[1:]) if word == "-isystem"))


def sources_in(unit: Path) -> list[Path]:
    """The sources that a unity file compiles as one. Each is checked alone, which shows a missing include."""
    if unit.parent.name != "Unity":
        return [unit]
    return [Path(name) for name in re.findall(r'^#include "(.+)"', unit.read_text(), re.MULTILINE)]


def receipt_of(source: Path, flags: Flags, tool: str) -> Path:
    """The file whose presence says that this source has passed."""
    key = hashlib.sha256((tool + " ".join(flags).replace(str(ROOT), "")).encode())
    for path in [ROOT / ".clang-tidy", PLUGIN, *sorted(with_includes(source))]:
        key.update(path.relative_to(ROOT).as_posix().encode() + path.read_bytes())
    return CACHE / key.hexdigest()


def plugin(tool: str) -> Path:
    built = CACHE / (hashlib.sha256(tool.encode() + PLUGIN.read_bytes()).hexdigest() + ".so")
    if not built.exists():
        output_of(CLANG, *PLUGIN_FLAGS, "-shared", "-fPIC", str(PLUGIN), "-o", str(built))
    return built


def precompile(units: list[Path], flags: Flags, header: Path) -> Flags:
    """Parses once the library headers that several of these sources include, and gives the flags to use them."""
    uses: Counter[bytes] = Counter()
    for unit in units:
        uses.update({name for path in with_includes(unit) for name in LIBRARY_INCLUDE.findall(path.read_bytes())})
    # Qt last, as it makes macros of ordinary words.
    common = sorted((name for name, count in uses.items() if count > 2), key=lambda name: (name[:1] == b"Q", name))
    if not common or any(map(is_for_windows, units)):
        return flags
    header.write_bytes(b"#pragma clang system_header\n" + b"".join(b"#include <%s>\n" % name for name in common))
    output_of(CLANG, *flags, "-w", "-fpch-instantiate-templates", "-xc++-header", str(header), "-o", f"{header}.pch")
    return (*flags, "-include-pch", f"{header}.pch")


def is_for_windows(source: Path) -> bool:
    return source.stem.endswith(("_windows", "_windows_test"))


def windows_flags(source: Path, build: Path) -> Flags:
    """The build for Linux runs no moc on a test for Windows, so that is done here."""
    folder = build / "windows_moc"
    if b"Q_OBJECT" in source.read_bytes():
        folder.mkdir(exist_ok=True)
        output_of(MOC, "-i", str(source), "-o", str(folder / f"{source.stem}.moc"))
    return (*WINDOWS_FLAGS, f"-isystem{folder}")


@functools.cache
def clang_as_mingw() -> Flags:
    library = Path(output_of(MINGW, "-print-file-name=include").strip(), "c++")
    return ("--target=x86_64-w64-mingw32", "-nostdinc++", f"-isystem{library}", f"-isystem{library}/x86_64-w64-mingw32")


def tidy(source: Path, flags: Flags, receipt: Path, loaded: Path) -> bool:
    commands = [[TIDY, "--quiet", f"--load={loaded}", str(source), "--", *flags]]
    if is_for_windows(source):
        commands[0] += clang_as_mingw()
        commands.append([MINGW, *flags, *WARNINGS, "-c", str(source), "-o", f"{receipt}.obj"])
    for command in commands:
        result = subprocess.run(command, capture_output=True, text=True)
        Path(f"{receipt}.obj").unlink(missing_ok=True)
        if result.returncode != 0:
            print(result.stdout or result.stderr, flush=True)
            return False
    receipt.touch()
    return True


def count_failures(units: dict[Path, Flags]) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    tool = output_of(TIDY, "--version").split("Host CPU")[0]
    loaded = plugin(tool)
    receipts = {unit: receipt_of(unit, flags, tool) for unit, flags in units.items()}
    due = [unit for unit in units if not receipts[unit].exists()]
    groups = {flags: [unit for unit in due if units[unit] == flags] for flags in units.values()}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        headers = [Path(scratch, f"{number}.h") for number in range(len(groups))]
        quick = dict(zip(groups, pool.map(precompile, groups.values(), groups, headers)))
        return list(pool.map(lambda unit: tidy(unit, quick[units[unit]], receipts[unit], loaded), due)).count(False)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with compile_commands.json")
    parser.add_argument("--fix", action="store_true", help="format the sources instead of checking their format")
    arguments = parser.parse_args()

    files = sources()
    mode = ["-i"] if arguments.fix else ["--dry-run", "--Werror"]
    formatted = subprocess.run([FORMAT, *mode, *map(str, files)]).returncode == 0

    entries = json.loads((arguments.build / "compile_commands.json").read_text())
    flags = {source: flags_of(entry["command"]) for entry in entries for source in sources_in(Path(entry["file"]))}
    flags[PLUGIN] = PLUGIN_FLAGS
    # A source for another system is in no command; it is checked with the flags of its neighbours.
    by_folder = {path.parent: words for path, words in flags.items()}
    units = {path: flags.get(path) or by_folder[path.parent] for path in files if path.suffix == ".cpp"}
    for path in filter(is_for_windows, units):
        units[path] += windows_flags(path, arguments.build)
    failures = count_failures(units)
    print(f"Format: {'clean' if formatted else 'differs'}. Lint: {failures} of {len(units)} sources fail.")
    return 0 if formatted and failures == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
