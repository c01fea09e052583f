"""Compares lrmend with py-tree-sitter by CPU time, on the same files in one run.

pip install ./bindings/python tree-sitter tree-sitter-python
python bindings/python/benchmark.py python FOLDER...
"""

import argparse
import importlib
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import lrmend

EXTENSIONS = {"c": "c", "python": "py", "javascript": "js", "lua": "lua", "json": "json"}


def visit_children(root: lrmend.Node) -> int:
    """Reads the kind of every node and token, and counts them."""
    pending, count = [root], 0
    while pending:
        node = pending.pop()
        count += bool(node.kind)
        pending += node.children
    return count


def visit_peer_children(root: Any) -> int:
    pending, count = [root], 0
    while pending:
        node = pending.pop()
        count += bool(node.type)
        pending += node.children
    return count


def visit_peer_cursor(cursor: Any) -> int:
    count = 0
    while True:
        count += bool(cursor.node.type)
        if not cursor.goto_first_child():
            while not cursor.goto_next_sibling():
                if not cursor.goto_parent():
                    return count


def cpu_seconds(job: Callable[[Any], object], inputs: Sequence[object]) -> float:
    started = time.process_time()
    for text in inputs:
        job(text)
    return time.process_time() - started


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("language", choices=EXTENSIONS)
    flags.add_argument("folders", nargs="+", type=Path)
    flags.add_argument("--rounds", type=int, default=3, help="the best of these counts")
    args = flags.parse_args()

    pattern = f"*.{EXTENSIONS[args.language]}"
    paths = sorted(path for it in args.folders for path in it.rglob(pattern) if path.is_file())
    if not paths:
        flags.error(f"found no {pattern}")
    texts = [path.read_bytes().decode(errors="replace") for path in paths]
    encoded = [text.encode() for text in texts]

    tree_sitter = importlib.import_module("tree_sitter")
    language = importlib.import_module(f"tree_sitter_{args.language}").language()
    peer = tree_sitter.Parser(tree_sitter.Language(language))
    ours = lrmend.Grammar.built_in(args.language)

    jobs: dict[str, tuple[Callable[[Any], object], Sequence[object]]] = {
        "parse": (ours.parse, texts),
        "peer parse": (peer.parse, encoded),
        "visit": (lambda it: visit_children(ours.parse(it).root), texts),
        "peer children": (lambda it: visit_peer_children(peer.parse(it).root_node), encoded),
        "peer cursor": (lambda it: visit_peer_cursor(peer.parse(it).walk()), encoded),
    }
    rounds = [{name: cpu_seconds(*job) for name, job in jobs.items()} for _ in range(args.rounds)]
    best = {name: min(times[name] for times in rounds) for name in jobs}

    print(f"{len(paths)} files, {sum(map(len, encoded)) / 1e6:.1f} MB; CPU seconds")
    print(f"{'':16}{'lrmend':>8}{'py-tree-sitter':>16}{'ratio':>7}")
    for title, own, other in [
        ("parse", best["parse"], best["peer parse"]),
        ("parse and visit", best["visit"], min(best["peer children"], best["peer cursor"])),
    ]:
        print(f"{title:16}{own:8.2f}{other:16.2f}{other / own:7.1f}")


if __name__ == "__main__":
    main()
