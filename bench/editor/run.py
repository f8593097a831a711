#!/usr/bin/env python3
"""Times the language server on a large module, and watches its memory over many edits."""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent / "checking"))
from run import lines  # noqa: E402

LIMIT_MILLISECONDS = 50
LAST = "fun main : List_0 Nat_0 -> Nat_0 {{ main xs = {} }}\n"


class Editor:
    """It has one file open, and only ever replaces that file's last line."""

    def __init__(self, compiler: Path, folder: str, text: str) -> None:
        self.server = subprocess.Popen([compiler, "--lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": (Path(folder) / "large.ma").as_uri()}
        self.line, self.count = text.count("\n"), 0
        self.ask("initialize", {"capabilities": {}})
        opened = {**self.document, "languageId": "miniagda", "version": self.count, "text": text + LAST.format(0)}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": opened}})

    def send(self, message: dict) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, is_wanted: Callable[[dict], bool]) -> dict:
        while True:
            header = self.server.stdout.readline() + self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(int(header.split()[1])))
            if is_wanted(message):
                return message

    def ask(self, method: str, params: dict) -> object:
        self.count += 1
        self.send({"id": self.count, "method": method, "params": params})
        return self.receive(lambda it: it.get("id") == self.count)["result"]

    def edit(self, body: str) -> None:
        self.count += 1
        whole_line = {"start": {"line": self.line, "character": 0}, "end": {"line": self.line + 1, "character": 0}}
        changes = [{"range": whole_line, "text": LAST.format(body)}]
        params = {"textDocument": {**self.document, "version": self.count}, "contentChanges": changes}
        self.send({"method": "textDocument/didChange", "params": params})

    def diagnostics(self) -> list:
        return self.receive(lambda it: it.get("params", {}).get("version") == self.count)["params"]["diagnostics"]

    def at_body(self, method: str, after: int = 0) -> object:
        position = {"line": self.line, "character": len(LAST.format("|").split("|")[0]) + after}
        return self.ask(f"textDocument/{method}", {"textDocument": self.document, "position": position})

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1024

    def close(self) -> None:
        self.server.stdin.close()
        self.server.wait()


def milliseconds(work: Callable[[], bool]) -> float:
    start = time.perf_counter()
    if not work():
        sys.exit("the server gave a wrong answer")
    return 1000 * (time.perf_counter() - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", type=Path, default=HERE.parents[1] / "target/release/miniagdac")
    parser.add_argument("--lines", type=int, default=5000, help="of the module")
    parser.add_argument("--edits", type=int, default=10_000, help="over which memory is watched")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        editor = Editor(arguments.compiler, folder, lines(arguments.lines + 40)[0])
        print(f"{editor.line + 1} lines")
        print(f"first diagnostics            {milliseconds(lambda: not editor.diagnostics()):6.1f} ms")
        print(f"first hover                  {milliseconds(lambda: editor.at_body('hover')):6.1f} ms")
        kinds = {
            "diagnostics, no error": ("add_0 1 {}", lambda: not editor.diagnostics()),
            "diagnostics, a hole": ("add_0 ? {}", lambda: len(editor.diagnostics()) == 1),
            "hover": ("add_0 2 {}", lambda: "Nat_0" in str(editor.at_body("hover"))),
            "completion of `ad`": ("ad ({}", lambda: editor.at_body("completion", 2)["items"][1]["label"] == "addZero_0"),
            "completion of any name": ("({}", lambda: editor.at_body("completion", 1)[0]["label"] == "xs"),
        }
        medians = []
        for name, (body, is_answered) in kinds.items():
            times = [milliseconds(lambda: editor.edit(body.format(n)) or is_answered()) for n in range(50)]
            medians.append(statistics.median(times))
            print(f"edit, {name:23}{medians[-1]:6.1f} ms, at worst {max(times):.1f}")

        for number in range(arguments.edits + 1):
            editor.edit(f"let name{number} = xs in {'?' if number % 2 else 0}")
            editor.at_body("hover") if number % 10 == 0 else editor.diagnostics()
            if number % max(arguments.edits // 5, 1) == 0:
                print(f"after {number:6} edits           {editor.megabytes():6.1f} MiB")
        editor.close()
    return max(medians) >= LIMIT_MILLISECONDS


if __name__ == "__main__":
    sys.exit(main())
