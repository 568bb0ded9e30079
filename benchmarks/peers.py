"""One job of a Python peer. Prints the seconds that it took, without importing and loading."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path


def productions(path: str, terminal: Callable, nonterminal: Callable) -> tuple[object, list[tuple]]:
    read = json.loads(Path(path).read_text())

    def symbol(one: dict) -> object:
        # Marked, because pyformlang takes a terminal and a variable of one name for the same.
        return terminal(one["t"]) if "t" in one else nonterminal("N:" + one["n"])

    rules = [(symbol(p["lhs"][0]), [symbol(one) for one in p["rhs"]]) for p in read["productions"]]
    return symbol({"n": read["start"]}), rules


def formlang(job: str, path: str) -> Callable[[], object]:
    from pyformlang.cfg import CFG, LLOneParser, Production, Terminal, Variable

    start, rules = productions(path, Terminal, Variable)
    grammar = CFG(start_symbol=start, productions={Production(*rule) for rule in rules})
    parser = LLOneParser(grammar)
    return grammar.to_normal_form if job == "cnf" else lambda: (parser.get_first_set(), parser.get_follow_set())


def charts(path: str, sentences: str) -> Callable[[], object]:
    import nltk

    start, rules = productions(path, str, nltk.Nonterminal)
    parser = nltk.LeftCornerChartParser(nltk.CFG(start, [nltk.Production(*rule) for rule in rules]))
    known = {symbol for _, body in rules for symbol in body}
    lines = [line.split() for line in Path(sentences).read_text().splitlines()]
    return lambda: [parser.chart_parse(words).num_edges() for words in lines if known.issuperset(words)]


def minimal_dfa(expression: str) -> Callable[[], object]:
    from automata.fa.dfa import DFA
    from automata.fa.nfa import NFA

    return lambda: DFA.from_nfa(NFA.from_regex(expression), minify=True)


if __name__ == "__main__":
    job, *arguments = sys.argv[1:]
    work = (
        formlang(job, *arguments) if job in ("cnf", "sets") else {"charts": charts, "dfa": minimal_dfa}[job](*arguments)
    )
    began = time.perf_counter()
    work()
    print(time.perf_counter() - began)
