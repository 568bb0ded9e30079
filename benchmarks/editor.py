"""The language server, as an editor feels it."""

import json
import re
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from inputs import Inputs
from measure import duration, header, row


class Server:
    def __init__(self, binary: Path, folder: Path | None = None) -> None:
        self.process = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.ask("initialize", {"capabilities": {}, "rootUri": folder and folder.as_uri()})
        self.send(method="initialized", params={})

    def send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait(self, test: Callable[[dict], bool]) -> float:
        start = time.perf_counter()
        while True:
            length = int(self.process.stdout.readline().split()[1])
            if test(json.loads(self.process.stdout.read(length + 2))):
                return time.perf_counter() - start

    def ask(self, method: str, params: dict) -> float:
        self.send(id=1, method=method, params=params)
        return self.wait(lambda message: message.get("id") == 1 and "method" not in message)

    def tell(self, event: str, document: dict, **rest: object) -> float:
        """The time until the first diagnostics of that version."""
        self.send(method=f"textDocument/{event}", params={"textDocument": document, **rest})
        wanted = (document["uri"], document.get("version"))
        return self.wait(lambda message: tuple(map(message.get("params", {}).get, ("uri", "version"))) == wanted)

    def open(self, uri: str, text: str) -> float:
        return self.tell("didOpen", {"uri": uri, "languageId": "sentential-cfg", "version": 0, "text": text})

    def type(self, uri: str, version: int, line: int, column: int, text: str, *, undo: bool = False) -> float:
        """Inserts the text, or deletes it again."""
        start = end = {"line": line, "character": column}
        if undo and text.endswith("\n"):
            end = {"line": line + text.count("\n"), "character": 0}
        elif undo:
            end = {"line": line, "character": column + len(text)}
        change = {"range": {"start": start, "end": end}, "text": "" if undo else text}
        return self.tell("didChange", {"uri": uri, "version": version}, contentChanges=[change])

    def memory(self, kind: str = "VmRSS") -> str:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return f"{int(re.search(kind + ':.*?([0-9]+)', status)[1]) // 1024} MB"


def inside_a_terminal(text: str) -> tuple[int, int]:
    lines = text.split("\n")
    line = next(i for i in range(len(lines) // 2, len(lines)) if re.search("[\"']", lines[i]))
    return line, re.search("[\"']", lines[line]).end()


def spread(times: list[float]) -> str:
    """The median and the 95th percentile."""
    return " / ".join(f"{1000 * one:.1f}" for one in statistics.quantiles(times, n=20)[9::9]) + " ms"


def workspace(binary: Path, inputs: Inputs, scratch: Path) -> None:
    folder = scratch / "workspace"
    folder.mkdir()
    for n in range(2000):
        (folder / f"{n}.cfg").write_bytes(inputs.language.read_bytes())
    server = Server(binary, folder)
    keys = [server.ask("workspace/symbol", {"query": "z" * n}) for n in range(3, 13)]
    header("In a workspace", "Cost")
    row(f"Symbols of 2,000 copies of {inputs.language.name}, the first key", duration(keys[0]))
    row("Each later key", duration(statistics.median(keys[1:])))
    server.process.kill()

    server, text = Server(binary), inputs.treebank.read_text(encoding="latin-1")
    for n in range(50):
        document = {"uri": f"untitled:{n}.cfg", "languageId": "sentential-cfg", "version": 0, "text": text}
        server.send(method="textDocument/didOpen", params={"textDocument": document})
    # Each file has its findings twice: the quick ones, and all.
    seconds = sum(server.wait(lambda message: "diagnostics" in message.get("params", {})) for _ in range(100))
    row(f"Opening 50 copies of {inputs.treebank.name} at once", f"{duration(seconds)}, {server.memory('VmHWM')}")
    server.process.kill()


def report(binary: Path, inputs: Inputs, scratch: Path) -> None:
    edits = ("A key inside a terminal", "A terminal added or deleted", "A line break", "A new rule")
    header("Typing in", "Opening", *edits, "Hover", "Memory")
    for path in (inputs.language, inputs.treebank, inputs.large):
        server, text, uri = Server(binary), path.read_text(encoding="latin-1"), "untitled:a.cfg"
        opening, (line, column) = server.open(uri, text), inside_a_terminal(text)
        keys = [server.type(uri, n, line, column, "q") for n in range(1, 41)]
        changes = [server.type(uri, n, line, column - 1, '"new" ', undo=n % 2 == 0) for n in range(41, 81)]
        head = next(i for i in range(line, 0, -1) if "->" in text.split("\n")[i])
        breaks = [server.type(uri, n, head, 0, "\n", undo=n % 2 == 0) for n in range(81, 121)]
        rules = [server.type(uri, n, head, 0, 'Added -> "new"\n', undo=n % 2 == 0) for n in range(121, 161)]
        place, hovers = {"textDocument": {"uri": uri}, "position": {"line": line, "character": 0}}, []
        for _ in range(40):
            time.sleep(0.02)
            hovers.append(server.ask("textDocument/hover", place))
        row(path.name, duration(opening), *map(spread, (keys, changes, breaks, rules, hovers)), server.memory())
        server.process.kill()

    workspace(binary, inputs, scratch)

    header("The server's memory", "After a tenth", "At the end")
    server, text = Server(binary), "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'id'\n"
    server.open(uri, text)

    def open_and_close(n: int) -> None:
        server.open(f"untitled:{n}.cfg", text)
        server.tell("didClose", {"uri": f"untitled:{n}.cfg"})

    for title, count, step in (
        ("edits", 10_000, lambda n: server.type(uri, n, 0, 8, "q", undo=n % 2 == 0)),
        ("files opened and closed", 1000, open_and_close),
    ):
        readings = []
        for n in range(1, count + 1):
            step(n)
            readings += [server.memory()] if n in (count // 10, count) else []
        row(f"{count:,} {title}", *readings)
    server.process.kill()
