"""Prints the benchmarks as Markdown tables. `cargo xtask bench` builds and installs what it needs."""

import argparse
import tempfile
from pathlib import Path

import ambiguity
import antlr
import editor
import equality
import pictures
import speed
from inputs import gather

PARTS = {
    "ambiguity": ambiguity.report,
    "compare": equality.report,
    "peers": speed.beside_peers,
    "growth": speed.growth,
    "editor": editor.report,
    "pictures": pictures.report,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--only", choices=[*PARTS, "antlr"], action="append")
    parser.add_argument("--antlr", type=Path, metavar="CHECKOUT", help="of antlr/grammars-v4")
    options = parser.parse_args()
    for folder in (options.folder, options.antlr):
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    wanted = options.only or [*PARTS, *(["antlr"] if options.antlr else [])]
    if "antlr" in wanted and not options.antlr:
        parser.error("--only antlr needs --antlr CHECKOUT")
    with tempfile.TemporaryDirectory() as scratch:
        inputs = gather(options.binary, options.folder, Path(scratch))
        for name in wanted:
            if name == "antlr":
                antlr.report(options.binary, options.antlr, Path(scratch))
            else:
                PARTS[name](options.binary, inputs, Path(scratch))
