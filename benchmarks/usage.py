"""What a process uses, by Linux's /proc."""

import os
from pathlib import Path


def megabytes(pid: int) -> float:
    """Resident, with all that it shares."""
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def seconds_of_cpu(pid: int) -> float:
    """Of the threads that are alive."""
    return (
        sum(int(each.read_text().split()[0]) for each in Path(f"/proc/{pid}/task").glob("*/schedstat")) / 1e9
    )


def with_children(pid: int) -> list[int]:
    listings = Path(f"/proc/{pid}/task").glob("*/children")
    return [pid, *(int(child) for listing in listings for child in listing.read_text().split())]


def own_megabytes(pid: int) -> float:
    """Its share of each page that it has, but for shared memory that another program provides."""
    rows = dict(line.split()[:2] for line in Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines())
    return (int(rows["Pss:"]) - int(rows["Pss_Shmem:"])) / 1024


def stolen_seconds() -> float:
    """For which a virtual machine's cores have wanted to run, and its host ran something else."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")
