"""Checks that no include goes against the layering, and that the German translation has exactly the program's texts."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["protocol", "gsd", "core", "database", "ui", "app"]
QT = Path(subprocess.check_output(["qmake6", "-query", "QT_INSTALL_HEADERS"], text=True).strip())
# The longest folder that fits counts. Those that are not here may use all of Qt.
QT_MODULES = {
    "protocol": [],
    "protocol/adapter": ["QtCore", "QtNetwork", "QtSerialPort"],
    "gsd": [],
    "core": ["QtCore"],
    "core/print": ["QtCore", "QtGui", "QtSvg"],
    "database": ["QtCore", "QtSql"],
    "app/cli": ["QtCore", "QtGui"],
}
INCLUDE = re.compile(r'^#include ["<](.+)[">]', re.MULTILINE)
GERMAN = "resources/translations/de.po"
KEYWORDS = ["-k", "-ktr", "-kN", "-kQT_TRANSLATE_NOOP:2", "-ktranslate:2"]


def sources() -> list[str]:
    found = (path for layer in LAYERS for path in (ROOT / layer).rglob("*") if path.suffix in (".cpp", ".h"))
    return sorted(path.relative_to(ROOT).as_posix() for path in found)


def is_allowed(source: str, header: str) -> bool:
    if header.startswith("Q"):
        folder = max((folder for folder in QT_MODULES if source.startswith(folder + "/")), key=len, default=None)
        return folder is None or any((QT / module / header).exists() for module in QT_MODULES[folder])
    if not (ROOT / header).is_file():
        return not header.startswith(".")
    if header.startswith("protocol/adapter/") and not source.startswith("protocol/adapter/"):
        return not source.startswith(("protocol/", "gsd/"))
    if header.startswith("ui/") and source.startswith("app/cli/"):
        return False
    return header.split("/")[0] in LAYERS[: LAYERS.index(source.split("/")[0]) + 1]


def layering_holds() -> bool:
    includes = [(source, header) for source in sources() for header in INCLUDE.findall((ROOT / source).read_text())]
    wrong = [f"{source} must not include {header}" for source, header in includes if not is_allowed(source, header)]
    print(*wrong, f"Layering: {len(wrong)} of {len(includes)} includes go against it.", sep="\n")
    return not wrong


def translation_fits() -> bool:
    extract = ["xgettext", "--c++", "--qt", "--from-code=UTF-8", *KEYWORDS, "-o", "-", *sources()]
    texts = subprocess.run(extract, cwd=ROOT, check=True, capture_output=True).stdout
    checks = [
        ["msgcmp", GERMAN, "-"],
        ["msgcmp", "--use-untranslated", "--use-fuzzy", "-", GERMAN],
        ["msgfmt", "--check-format", "-o", "-", GERMAN],
    ]
    fits = all(subprocess.run(check, cwd=ROOT, input=texts, stdout=subprocess.DEVNULL).returncode == 0 for check in checks)
    print(f"Translation: {'complete' if fits else 'differs from the sources'}.")
    return fits


if __name__ == "__main__":
    sys.exit(0 if all([layering_holds(), translation_fits()]) else 1)
