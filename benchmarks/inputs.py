"""The grammars to measure: those of a folder, or generated ones, and their form for the peers."""

import json
import random
import subprocess
from dataclasses import dataclass
from pathlib import Path


def ask(binary: Path, *arguments: str | Path) -> dict:
    command = [binary, *arguments, "--format", "json"]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def as_yacc(binary: Path, grammar: Path, target: Path) -> Path:
    read = ask(binary, "info", grammar, "--only", "grammar")
    names: dict[tuple[str, str], str] = {}

    def name(symbol: dict) -> str:
        ((kind, text),) = symbol.items()
        return names.setdefault((kind, str(text)), f"{kind}{len(names)}")

    start = name({"n": read["start"]})
    rules = [(name(p["lhs"][0]), " ".join(map(name, p["rhs"]))) for p in read["productions"]]
    tokens = [word for (kind, _), word in names.items() if kind != "n"]
    lines = [*(f"%token {token}" for token in tokens), f"%start {start}", "%%"]
    target.write_text("\n".join(lines + [f"{head}: {body};" for head, body in rules]) + "\n")
    return target


def keyworded(productions: int) -> str:
    """An LL(1) grammar, as of a programming language."""
    count, rng = productions // 4, random.Random(1)
    return "".join(
        f"N{n} -> 'x' | 'p' N{(n + 1) % count} | 'l' N{rng.randrange(count)} N{n} 'r' | 'k{n % 50}'\n"
        for n in range(count)
    )


def tangled(rules: int, alternatives: int, seed: int) -> str:
    """A grammar whose alternatives are drawn at random, as ambiguous as a linguist's."""
    rng = random.Random(seed)

    def symbol() -> str:
        return f"N{rng.randrange(rules)}" if rng.random() < 0.6 else f"'w{rng.randrange(rules)}'"

    def rule(n: int) -> str:
        bodies = [" ".join(symbol() for _ in range(rng.randint(2, 4))) for _ in range(alternatives)]
        return f"N{n} -> 'w{n}' | 'w0' N{(n + 1) % rules} | {' | '.join(bodies)}\n"

    return "".join(map(rule, range(rules)))


@dataclass
class Inputs:
    language: Path
    treebank: Path
    large: Path
    sentences: Path
    doubtful: list[Path]


def gather(binary: Path, folder: Path | None, scratch: Path) -> Inputs:
    def found(name: str, stand_in: str, text: str) -> Path:
        (scratch / stand_in).write_text(text)
        return min(folder.rglob(name) if folder else [], default=scratch / stand_in)

    language = found("Java.0.cfg", "keyworded.cfg", keyworded(400))
    treebank = found("atis.cfg", "tangled.cfg", tangled(200, 4, 1))
    large = found("commandtalk.cfg", "large.cfg", tangled(4000, 4, 2))
    sentences = scratch / "sentences.txt"
    listed = treebank.with_name(f"{treebank.stem}_sentences.txt")
    if listed.exists():
        lines = listed.read_text(encoding="latin-1").splitlines()
        words = [line.split(" : ")[1] for line in lines if " : " in line and line[0].isdigit()]
    else:
        words = [" ".join(w) for w in ask(binary, "words", treebank, "--random", "200")["words"] if len(w) < 30]
    sentences.write_text("\n".join(words) + "\n")
    doubtful = sorted(folder.rglob("ambiguity/**/*.cfg")) if folder else []
    if not doubtful:
        doubtful = [scratch / f"random-{seed}.cfg" for seed in range(40)]
        for seed, path in enumerate(doubtful):
            path.write_text(tangled(8, 1, seed))
    return Inputs(language, treebank, large, sentences, doubtful)
