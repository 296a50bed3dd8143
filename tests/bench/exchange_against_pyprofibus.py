"""Counts the exchanges of `dp run` and of pyprofibus with one simulated slave, over a pty at 12 Mbit/s.

pyprofibus must be importable.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyprofibus

SECONDS = 5
ROUNDS = 5
GSD = """#Profibus_DP
Vendor_Name="Buswright"
Model_Name="Benchmark"
Ident_Number=0x1234
12M_supp=1
MaxTsdr_12M=800
Modular_Station=1
Max_Module=1
Module="io" 0x31
EndModule
"""
PROJECT = {
    "bus": {"baud": 12_000_000},
    "stations": [
        {"address": 2, "kind": "dp-master"},
        {"address": 8, "kind": "dp-slave", "gsd": "slave.gsd", "watchdog_ms": 1000, "modules": [{"name": "io"}]},
    ],
}
THEIR_SETTINGS = """[PHY]
type=serial
dev={port}
baud=12000000
[DP]
master_addr=2
[SLAVE_0]
addr=8
gsd={gsd}
watchdog_ms=1000
module_0=io
output_size=2
input_size=2
"""


def our_rate(program: str, project: Path, port: str) -> float:
    command = [program, "dp", "run", str(project), "--port", port, "--seconds", str(SECONDS), "--yes", "--json"]
    report = json.loads(subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL).stdout)
    return 1e6 / float(report["cycle_us"])  # the mean of all cycles after its start-up


def their_rate(settings: Path) -> float:
    config = pyprofibus.PbConf.fromFile(str(settings))
    master = config.makeDPM()
    slave = config.slaveConfs[0].makeDpSlaveDesc()
    master.addSlave(slave)
    master.initialize()
    exchanges = 0
    end = time.perf_counter() + 60
    while time.perf_counter() < end:
        slave.setMasterOutData(bytearray(2))
        if master.run() and slave.getMasterInData() is not None:
            end = end if exchanges else time.perf_counter() + SECONDS  # its start-up does not count
            exchanges += 1
    master.destroy()
    return exchanges / SECONDS


def main() -> None:
    program = sys.argv[1]
    with tempfile.TemporaryDirectory() as folder:
        gsd, project, settings = (Path(folder, name) for name in ("slave.gsd", "plant.json", "theirs.conf"))
        gsd.write_text(GSD)
        project.write_text(json.dumps(PROJECT))
        serve = [program, "simulate", str(project), "--pty", "--slaves-only"]
        with subprocess.Popen(serve, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as simulator:
            assert simulator.stdout
            port = simulator.stdout.readline().strip()
            settings.write_text(THEIR_SETTINGS.format(port=port, gsd=gsd))
            try:
                rates = [(our_rate(program, project, port), their_rate(settings)) for _ in range(ROUNDS)]
            finally:
                simulator.terminate()
    ours, theirs = (statistics.median(column) for column in zip(*rates))
    print(f"dp run {ours:.0f} a second, pyprofibus {theirs:.0f}: {ours / theirs:.2f} times as many")


if __name__ == "__main__":
    main()
