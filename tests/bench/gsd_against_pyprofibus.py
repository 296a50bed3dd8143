"""Times `gsd check` beside pyprofibus's parser, on the same folder. pyprofibus must be importable."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from pyprofibus.gsd.parser import GsdError, GsdParser


def median_seconds(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def parse_all(folder: Path) -> None:
    for path in sorted(folder.iterdir()):
        try:
            GsdParser.fromFile(str(path))
        except GsdError:
            pass  # a file that it refuses only makes it look faster


def main() -> None:
    program, folder = sys.argv[1:]
    command = [program, "gsd", "check", folder]
    ours = median_seconds(lambda: subprocess.run(command, capture_output=True), 9)
    theirs = median_seconds(lambda: parse_all(Path(folder)), 3)
    print(f"gsd check {ours:.3f} s, pyprofibus {theirs:.2f} s: {theirs / ours:.0f} times as fast")


if __name__ == "__main__":
    main()
