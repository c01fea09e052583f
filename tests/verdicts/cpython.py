"""Prints a line for each text on standard input: the error of `compile`, if it has one."""

import sys
import warnings


def error(text: bytes) -> str:
    try:
        compile(text, "a.py", "exec")
    except SyntaxError as fault:
        return fault.msg.replace("\n", " ")
    return ""


warnings.simplefilter("ignore")
for text in sys.stdin.buffer.read().split(b"\0")[:-1]:
    print(error(text))
