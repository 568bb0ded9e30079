"""Running a program, and printing a table."""

import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

Word = str | Path


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    finished: bool


def once(command: list[Word], limit: float) -> Run:
    """GNU time reports the peak: a direct child's would include this process's own memory."""
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        wrapped = ["time", "-q", "-f", "%M", "-o", peak.name, *command]
        process = subprocess.Popen(wrapped, stdout=output, stderr=output, start_new_session=True)

        def stop() -> None:
            # GNU time ignores this signal, and so lives to report.
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGINT)

        timer = threading.Timer(limit, stop)
        timer.start()
        process.wait()
        seconds = time.perf_counter() - start
        timer.cancel()
        output.seek(0)
        text = output.read().decode(errors="replace")
        return Run(seconds, int(peak.read() or 0) / 1024, text, seconds < limit)


def timed(*command: Word, limit: float = 300) -> Run:
    """The median of as many runs as fit into two seconds, up to 21."""
    runs = [once(list(command), limit)]
    while len(runs) < 21 and sum(run.seconds for run in runs) < 2:
        runs.append(once(list(command), limit))
    runs[0].seconds = statistics.median(run.seconds for run in runs)
    return runs[0]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def cost(run: Run) -> str:
    return f"{'' if run.finished else 'over '}{duration(run.seconds)}, {run.megabytes:.0f} MB"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))
