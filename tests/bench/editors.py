#!/usr/bin/env python3
"""Compares the time from an edit to its diagnostics with that of the command that finds the same.

Usage: tests/bench/editors.py LL1, where LL1 is a release build of the command.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GRAMMARS = Path(__file__).resolve().parents[2] / "grammars"
ROUNDS = 20
URI = "file:///edited"


class Server:
    def __init__(self, command: list[str], text: str) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.version = 0
        self.send({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
        self.update("didOpen", {"textDocument": {"uri": URI, "languageId": "", "version": 0, "text": text}})

    def send(self, message: dict) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def update(self, method: str, params: dict) -> None:
        self.send({"method": f"textDocument/{method}", "params": params})
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            published = json.loads(self.process.stdout.read(len("\r\n") + length)).get("params", {})
            if published.get("version") == self.version:
                assert not published["diagnostics"], published
                return

    def insert_line(self, line: int) -> None:
        self.version += 1
        place = {"line": line, "character": 0}
        change = {"range": {"start": place, "end": place}, "text": "\n"}
        self.update("didChange", {"textDocument": {"uri": URI, "version": self.version}, "contentChanges": [change]})


def compare(title: str, file: Path, server_command: list[str], command: list[str]) -> None:
    text = file.read_text()
    server, edits, runs = Server(server_command, text), [], []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        server.insert_line(text.count("\n") // 2)
        middle = time.perf_counter()
        subprocess.run(command, check=True)
        edits.append(middle - start)
        runs.append(time.perf_counter() - middle)
    server.process.communicate()
    edit, run = statistics.median(edits), statistics.median(runs)
    print(f"{title}: {edit * 1000:.1f} ms after an edit, {run * 1000:.1f} ms for the command, ratio {edit / run:.2f}")


def main(ll1: str) -> None:
    java, lua = GRAMMARS / "java.ll1", GRAMMARS / "lua.ll1"
    compare("java.ll1", java, [ll1, "lsp"], [ll1, "check", str(java)])
    block = "do\n" + (GRAMMARS / "samples/lua.lua").read_text().split("\n", 1)[1] + "end\n"
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder) / "text.lua"
        text.write_text(block * (1_000_000 // len(block) + 1))
        parse = [ll1, "parse", str(lua), str(text), "--format", "none"]
        compare("1 MB of Lua", text, [ll1, "lsp", "--grammar", str(lua)], parse)


if __name__ == "__main__":
    main(*sys.argv[1:])
