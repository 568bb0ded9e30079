"""Prints the benchmarks as Markdown tables. `cargo xtask bench` builds and installs what it needs."""

import argparse
import tempfile
from pathlib import Path

import ambiguity
import editor
import speed
from inputs import gather

PARTS = {"ambiguity": ambiguity.report, "peers": speed.beside_peers, "growth": speed.growth, "editor": editor.report}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--only", choices=PARTS, action="append")
    options = parser.parse_args()
    if options.folder and not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")
    with tempfile.TemporaryDirectory() as scratch:
        inputs = gather(options.binary, options.folder, Path(scratch))
        for name in options.only or PARTS:
            PARTS[name](options.binary, inputs, Path(scratch))
