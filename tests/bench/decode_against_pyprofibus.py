"""Times `capture stats` beside pyprofibus's FDL decoder, on the same telegrams. pyprofibus must be importable."""

import json
import statistics
import struct
import subprocess
import sys
import time
from pathlib import Path

from pyprofibus.fdl import FdlTelegram

FILE_HEADER = 24
PACKET_HEADER = 16


def first_packets(capture: Path, count: int) -> list[bytearray]:
    packets = []
    with capture.open("rb") as file:
        file.seek(FILE_HEADER)
        for _ in range(count):
            (length,) = struct.unpack("<8xI4x", file.read(PACKET_HEADER))
            packets.append(bytearray(file.read(length)))
    return packets


def our_rate(program: str, capture: Path) -> float:
    """With starting the program and reading the file."""
    start = time.perf_counter()
    run = subprocess.run([program, "capture", "stats", str(capture), "--json"], capture_output=True, check=True)
    return float(json.loads(run.stdout)["telegrams"]) / (time.perf_counter() - start)


def their_rate(packets: list[bytearray]) -> float:
    """Without either."""
    start = time.perf_counter()
    for packet in packets:
        FdlTelegram.fromRawData(packet)
    return len(packets) / (time.perf_counter() - start)


def main() -> None:
    program, capture = sys.argv[1], Path(sys.argv[2])
    packets = first_packets(capture, 500_000)
    pairs = [(our_rate(program, capture), their_rate(packets)) for _ in range(5)]
    ours, theirs = (statistics.median(rates) for rates in zip(*pairs))
    print(f"capture stats {ours / 1e6:.1f} M/s, pyprofibus {theirs / 1e6:.2f} M/s: {ours / theirs:.1f} times as fast")


if __name__ == "__main__":
    main()
