"""Crossings and area of our graphs, beside those of Graphviz's `dot`."""

import random
import re
import subprocess
from collections.abc import Iterator
from itertools import combinations, pairwise
from pathlib import Path

from inputs import Inputs
from measure import Word, header, row

# The same font and size as ours, so that the areas compare.
DOT = ["dot", "-Tsvg", *(f"-{part}font{setting}" for part in "NE" for setting in ("name=Courier", "size=13"))]
PARTS_OF_A_PIECE = 8


def expression(rng: random.Random, size: int) -> str:
    if size == 1:
        return rng.choice("abc")
    left = rng.randint(1, size - 1)
    return rng.choice(["{}{}", "({}|{})", "({}{})*"]).format(expression(rng, left), expression(rng, size - left))


def graphs() -> Iterator[tuple[str, str, str, str]]:
    """The kind of each, its view, its extension and its text."""
    rng = random.Random(0)
    for index in range(20):
        count = 4 + index // 2
        moves = (f"δ(q{state}, {c}) = q{rng.randrange(count)}\n" for state in range(count) for c in "ab")
        yield "random DFAs", "diagram", ".automaton", "%final q1\n" + "".join(moves)
    for index in range(10):
        yield "Thompson's automata", "nfa", ".rx", expression(rng, 4 + index // 2) + "\n"
        yield "subset constructions", "dfa", ".rx", expression(rng, 8 + index) + "\n"
        bodies = [" ".join(rng.choices("SABabc", k=rng.randint(2, 3))) for _ in range(3)]
        yield "LR automata", "lr-automaton", ".cfg", "S -> {} | A B\nA -> {} | a\nB -> {} | b\n".format(*bodies)


def output(command: list[Word], text: str = "") -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def polyline(path: str) -> list[complex]:
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", path)]
    points = [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
    line = points[:1]
    for at in range(0, len(points) - 3, 3):
        a, b, c, d = points[at : at + 4]
        for part in range(1, PARTS_OF_A_PIECE + 1):
            t = part / PARTS_OF_A_PIECE
            line.append(a * (1 - t) ** 3 + 3 * b * t * (1 - t) ** 2 + 3 * c * t * t * (1 - t) + d * t**3)
    return line


def parts(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether the line through the first two has the others on different sides."""
    return (((b - a).conjugate() * (c - a)).imag > 0) != (((b - a).conjugate() * (d - a)).imag > 0)


def measured(svg: str) -> tuple[int, float]:
    lines = [list(pairwise(polyline(path))) for path in re.findall(r'<path[^>]* d="([^"Z]*)"', svg)]
    crossings = sum(
        parts(*s, *t) and parts(*t, *s) for one, other in combinations(lines, 2) for s in one for t in other
    )
    width, height = re.findall(r'viewBox="\S+ \S+ (\S+) (\S+)"', svg)[0]
    return crossings, float(width) * float(height)


def report(binary: Path, _: Inputs, scratch: Path) -> None:
    kinds: dict[str, list[tuple[float, ...]]] = {}
    for kind, view, extension, text in graphs():
        path = scratch / f"picture{extension}"
        path.write_text(text, encoding="utf-8")
        ours, source = (output([binary, "show", view, path, "--format", medium]) for medium in ("svg", "dot"))
        kinds.setdefault(kind, []).append((*measured(ours), *measured(output(DOT, source))))
    kinds["in all"] = [figures for of_kind in kinds.values() for figures in of_kind]
    header("Graphs", "Crossings", "Those of `dot`", "Area, as a share of `dot`'s")
    for kind, figures in kinds.items():
        crossings, area, their_crossings, their_area = map(sum, zip(*figures, strict=True))
        row(f"{len(figures)} {kind}", crossings, their_crossings, f"{area / their_area:.0%}")
