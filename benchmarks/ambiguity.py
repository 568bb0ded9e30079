"""Who decides the ambiguity of which grammars."""

import json
import re
import statistics
from dataclasses import dataclass
from pathlib import Path

from inputs import Inputs, as_yacc
from measure import Run, duration, header, once, row

BISON_SECONDS = 1


@dataclass
class Result:
    run: Run
    verdict: str
    witness: int = 0


def ours(binary: Path, grammar: Path) -> Result:
    run = once([binary, "info", grammar, "--only", "ambiguity", "--format", "json"], 60)
    found = json.loads(run.output[run.output.index('{"version"') :])["ambiguity"]
    return Result(run, found["verdict"], len(found.get("witness", {}).get("sentence", [])))


def bison(source: Path) -> Result:
    """IELR(1), so that no conflict is a proof for every LR(1) grammar. Only a unifying example is a witness."""
    run = once(["bison", "-fsyntax-only", "-Dlr.type=ielr", "-Wcounterexamples", source], BISON_SECONDS)
    if example := re.search(r"^  Example: (.*)", run.output, re.MULTILINE):
        return Result(run, "ambiguous", len(example[1].split()) - 1)
    is_clean = run.finished and not re.search("conflict|error", run.output)
    return Result(run, "unambiguous" if is_clean else "unknown")


def report(binary: Path, inputs: Inputs, scratch: Path) -> None:
    results = {
        "Sentential": [ours(binary, path) for path in inputs.doubtful],
        "Bison": [bison(as_yacc(binary, path, scratch / "peer.y")) for path in inputs.doubtful],
    }
    title = f"{len(inputs.doubtful)} grammars"
    header(
        title,
        "Witness",
        "Proof",
        "Unknown",
        "Median time, with a witness",
        "Median length",
        "Longest run",
        "Peak memory",
    )
    for name, all_ in results.items():
        found = [result for result in all_ if result.verdict == "ambiguous"]
        row(
            name,
            *(sum(result.verdict == verdict for result in all_) for verdict in ("ambiguous", "unambiguous", "unknown")),
            duration(statistics.median([result.run.seconds for result in found] or [0])),
            f"{statistics.median([result.witness for result in found] or [0]):.0f}",
            duration(max(result.run.seconds for result in all_)),
            f"{max(result.run.megabytes for result in all_):.0f} MB",
        )
    for path, *pair in zip(inputs.doubtful, *results.values(), strict=True):
        if {result.verdict for result in pair} == {"ambiguous", "unambiguous"}:
            raise SystemExit(f"the two contradict each other on {path}")
