"""Whole commands beside their peers, and how their cost grows."""

import json
import sys
from pathlib import Path

from inputs import Inputs, as_yacc, ask, keyworded
from measure import Run, Word, cost, header, row, timed

EXPRESSION = "(a|b)*a(a|b){15}"


def self_timed(*command: Word) -> Run:
    run = timed(*command, limit=120)
    run.seconds = float(run.output.split()[-1]) if run.finished else run.seconds
    return run


def beside_peers(binary: Path, inputs: Inputs, scratch: Path) -> None:
    def python(*arguments: Word) -> Run:
        return self_timed(sys.executable, Path(__file__).with_name("peers.py"), *arguments)

    def exported(grammar: Path) -> Path:
        (scratch / "peer.json").write_text(json.dumps(ask(binary, "info", grammar, "--only", "grammar")))
        return scratch / "peer.json"

    def line(job: str, ours: Run, peer: str, theirs: Run) -> None:
        row(
            job,
            cost(ours),
            peer,
            cost(theirs),
            f"{'' if theirs.finished else 'over '}{theirs.seconds / ours.seconds:.1f}",
        )

    header("Job", "Sentential", "Peer", "Its cost", "Times faster")
    treebank, large = inputs.treebank, inputs.large
    for grammar in (inputs.language, treebank):
        bison = timed("bison", "-fsyntax-only", as_yacc(binary, grammar, scratch / "peer.y"), limit=120)
        line(f"`check` of {grammar.name}", timed(binary, "check", grammar), "`bison -fsyntax-only`", bison)
    ours = timed(binary, "info", treebank, "--only", "sets", "--format", "json")
    line(f"FIRST and FOLLOW of {treebank.name}", ours, "pyformlang", python("sets", exported(treebank)))
    ours = timed(binary, "parse", treebank, "--sentences", inputs.sentences)
    line(
        f"Parsing the sentences of {treebank.name}",
        ours,
        "NLTK, left-corner",
        python("charts", exported(treebank), inputs.sentences),
    )
    line(f"CNF of {large.name}", timed(binary, "rewrite", "cnf", large), "pyformlang", python("cnf", exported(large)))
    (scratch / "wide.rx").write_text(EXPRESSION)
    job, ours = "Minimal DFA of 65,536 states", timed(binary, "info", scratch / "wide.rx", "--only", "grammar")
    line(job, ours, "automata-lib", python("dfa", EXPRESSION.replace("(a|b){15}", "(a|b)" * 15)))
    peer = binary.with_name("examples") / "minimal_dfa"
    line(job, ours, "regex-automata, not minimising", self_timed(peer, EXPRESSION))
    line(job, ours, "regex-automata, minimising", self_timed(peer, EXPRESSION, "--minimize"))


def growth(binary: Path, _: Inputs, scratch: Path) -> None:
    grammar, sentence = scratch / "growing.cfg", scratch / "long.txt"

    def check(productions: int) -> str:
        grammar.write_text(keyworded(productions))
        return cost(timed(binary, "check", grammar))

    def parse(rules: str, tokens: int) -> str:
        grammar.write_text(rules)
        sentence.write_text("a + " * (tokens // 2) + "a\n")
        return cost(timed(binary, "parse", grammar, "--sentences", sentence))

    header("Job", "At that size", "At ten times the size")
    row("`check` of 10,000 productions", check(10_000), check(100_000))
    for side, rules in (("left", "E -> E + T | T\nT -> a\n"), ("right", "E -> T + E | T\nT -> a\n")):
        row(f"`parse` of 100,000 tokens, {side}-recursive", parse(rules, 100_000), parse(rules, 1_000_000))
