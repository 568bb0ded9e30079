"""The grammars of a checkout of antlr/grammars-v4, beside ANTLR itself."""

import json
import os
import re
import statistics
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from editor import Server, inside_a_terminal, spread
from measure import Run, Word, cost, duration, header, once, row, timed

LARGEST = ("sql/snowflake", "sql/tsql", "sql/cockroachdb")
MAX_EXAMPLE_BYTES = 100_000


@dataclass
class Grammar:
    name: str
    parser: Path
    lexer: Path | None
    start: str

    def files(self) -> list[Path]:
        return [self.lexer, self.parser] if self.lexer else [self.parser]


def grammar_in(checkout: Path, folder: Path) -> Grammar | None:
    """The file with the entry point that the folder's own test descriptions name."""
    descriptions = "".join(path.read_text(errors="replace") for path in sorted(folder.glob("*.xml")))
    entry = re.search(r"<entry-?[pP]oint>(\w+)", descriptions)
    if not entry:
        return None
    for path in sorted(folder.glob("*.g4"), key=lambda path: -path.stat().st_size):
        text = path.read_text(errors="replace")
        if re.search(rf"^\s*{entry[1]}\b", text, re.MULTILINE):
            vocabulary = re.search(r"tokenVocab\s*=\s*(\w+)", text)
            lexer = folder / f"{vocabulary[1]}.g4" if vocabulary else None
            return Grammar(folder.relative_to(checkout).as_posix(), path, lexer, entry[1])
    return None


def java(*arguments: Word) -> list[Word]:
    return ["java", "-cp", os.environ["ANTLR_JAR"], *arguments]


def generate(grammar: Grammar, scratch: Path) -> Run | None:
    """`None` if ANTLR refuses the files as they lie in the folder."""
    options = ["-o", scratch / "generated", "-Xexact-output-dir", "-lib", grammar.parser.parent, "-encoding", "UTF-8"]
    run = once(java("org.antlr.v4.Tool", *options, *grammar.files()), 300)
    return None if "error(" in run.output else run


def ask(binary: Path, command: str, grammar: Grammar, *rest: Word) -> dict:
    arguments = [binary, command, grammar.parser, "--start", grammar.start, "--format", "json", *rest]
    return json.loads(subprocess.run(arguments, capture_output=True, check=False).stdout or "{}")


def examples_show_it(binary: Path, grammar: Grammar) -> bool:
    everything = sorted((grammar.parser.parent / "examples").rglob("*"))
    files = [path for path in everything if path.is_file() and path.suffix not in (".tree", ".errors")]
    for path in files:
        if path.stat().st_size <= MAX_EXAMPLE_BYTES:
            results = ask(binary, "parse", grammar, "--trees", "0", "--input", path).get("results", [])
            if any(result["accepted"] and result["trees"] != "1" for result in results):
                return True
    return False


def verdicts(binary: Path, grammars: list[Grammar]) -> None:
    counts: Counter[str] = Counter()
    for grammar in grammars:
        answer = ask(binary, "info", grammar, "--only", "ambiguity")["ambiguity"]
        kind = "conditional" if answer.get("conditional") else answer["verdict"]
        counts[kind] += 1
        if kind == "ambiguous" and not examples_show_it(binary, grammar):
            counts["new"] += 1
    header("Grammars", "Witness", "Of those, shown by no example", "Conditional witness", "Proof", "Unknown")
    row(len(grammars), *(counts[kind] for kind in ("ambiguous", "new", "conditional", "unambiguous", "unknown")))


def checking(binary: Path, generated: list[tuple[Grammar, Run]]) -> None:
    rows = []
    for grammar, theirs in generated:
        runs = [once([binary, "check", grammar.parser], 300) for _ in range(3)]
        ours = sorted(runs, key=lambda run: run.seconds)[1]
        rows.append((theirs.seconds / ours.seconds, grammar.name, ours, theirs))
    rows.sort(key=lambda one: one[0])
    short = [one for one in rows if one[0] < 10]
    header("Grammar", "`check`", "ANTLR generating its parser", "Times faster")
    for ratio, name, ours, theirs in rows:
        if ratio < 10 or name in LARGEST:
            row(name, cost(ours), cost(theirs), f"{ratio:.1f}")
    medians = [duration(statistics.median(one[side].seconds for one in rows)) for side in (2, 3)]
    row(f"The median of {len(rows)}", *medians, f"{statistics.median(one[0] for one in rows):.0f}")
    print(f"\n{len(rows) - len(short)} of the {len(rows)} are at least 10 times faster.")


def json_text(size: int) -> str:
    record = {"id": 12345, "name": "a row", "tags": ["x", "y"], "place": {"at": [1.5, -2e3], "open": True}}
    return json.dumps([record] * (size // (len(json.dumps(record)) + 2)))


def sql_text(size: int) -> str:
    statements = (
        "SELECT a.name, count(*) AS n FROM people a JOIN visits v ON v.who = a.id WHERE v.day > 7 GROUP BY a.name;\n"
        "INSERT INTO visits (who, day, note) VALUES (1, 2 + 3 * 4, 'a note');\n"
        "UPDATE people SET name = 'x' WHERE id IN (SELECT who FROM visits);\n"
    )
    return statements * (size // len(statements))


def parsing(binary: Path, by_name: dict[str, Grammar], scratch: Path) -> None:
    header("`parse --input`", "100 KB", "1 MB", "ANTLR's interpreter, 1 MB")
    for name, text_of in (("json", json_text), ("sql/sqlite", sql_text)):
        grammar, path, runs = by_name[name], scratch / "input.txt", []
        for size in (100_000, 1_000_000):
            path.write_text(text_of(size))
            runs.append(timed(binary, "parse", grammar.parser, "--input", path))
            assert "accepted" in runs[-1].output, runs[-1].output
        runs.append(timed(*java("org.antlr.v4.gui.Interpreter", *reversed(grammar.files()), grammar.start, path)))
        assert not runs[-1].output, runs[-1].output
        row(name, *map(cost, runs))


def typing(binary: Path, grammar: Grammar) -> None:
    header("Typing in", "Opening", "A key")
    for path in grammar.files():
        server, text, uri = Server(binary), path.read_text(), path.resolve().as_uri()
        opening = server.open(uri, text)
        if path == grammar.lexer:
            line, column = inside_a_terminal(text)
        else:
            lines = text.split("\n")
            line = next(i for i in range(len(lines) // 2, len(lines)) if re.match(r"\s+: \w", lines[i]))
            column = lines[line].index(":") + 3
        keys = [server.type(uri, n, line, column, "q", undo=n % 2 == 0) for n in range(1, 41)]
        row(path.name, duration(opening), spread(keys))
        server.process.kill()


def report(binary: Path, checkout: Path, scratch: Path) -> None:
    found = (grammar_in(checkout, path.parent) for path in sorted(checkout.rglob("desc.xml")))
    by_name = {grammar.name: grammar for grammar in found if grammar}
    parsing(binary, by_name, scratch)
    typing(binary, by_name["sql/sqlite"])
    runs = ((grammar, generate(grammar, scratch)) for grammar in by_name.values())
    generated = [(grammar, run) for grammar, run in runs if run]
    checking(binary, generated)
    verdicts(binary, [grammar for grammar, _ in generated])
