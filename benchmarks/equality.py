"""How many right answers `compare` proves, and what it says of near misses."""

import json
import statistics
from collections.abc import Iterator
from pathlib import Path

import tomllib

from inputs import Inputs
from measure import Run, duration, header, once, row

EXERCISES = Path(__file__).with_name("exercises.toml")


def near_misses(answer: str) -> Iterator[str]:
    """The answer without the last alternative of one rule. A few of these are still right."""
    rules = answer.split("; ")
    for index, rule in enumerate(rules):
        if " | " in rule:
            yield "; ".join([*rules[:index], rule.rpartition(" | ")[0], *rules[index + 1 :]])


def compared(binary: Path, texts: tuple[str, str], scratch: Path) -> tuple[str, Run]:
    paths = [scratch / "reference.cfg", scratch / "answer.cfg"]
    for path, text in zip(paths, texts, strict=True):
        path.write_text("%notation textbook\n" + text.replace("; ", "\n") + "\n", encoding="utf-8")
    run = once([binary, "compare", *paths, "--format", "json"], 60)
    return json.loads(run.output[run.output.index('{"version"') :])["verdict"], run


def report(binary: Path, _: Inputs, scratch: Path) -> None:
    exercises = tomllib.loads(EXERCISES.read_text(encoding="utf-8")).values()
    right = [(exercise["reference"], answer) for exercise in exercises for answer in exercise["answers"]]
    near = [(reference, miss) for reference, answer in right for miss in near_misses(answer)]
    header("Pairs", "Equal", "Different", "Unknown", "Median time", "Longest run", "Peak memory")
    for title, pairs in (("right answers", right), ("near misses", near)):
        verdicts, runs = zip(*(compared(binary, pair, scratch) for pair in pairs), strict=True)
        row(
            f"{len(pairs)} {title}",
            *(verdicts.count(verdict) for verdict in ("equal", "different", "unknown")),
            duration(statistics.median(run.seconds for run in runs)),
            duration(max(run.seconds for run in runs)),
            f"{max(run.megabytes for run in runs):.0f} MB",
        )
