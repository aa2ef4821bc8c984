"""Prints a line for each file: the error of `ast.parse`, or nothing.

After --layout it prints the tokens of each file that has no error: layout by its name, and others as `other`.
"""

import ast
import io
import sys
import tokenize
import warnings
from pathlib import Path


def complaint(text: str) -> str:
    try:
        ast.parse(text)
    except (SyntaxError, ValueError) as error:
        return ascii(error.args[0])
    return ""


def layout(text: str) -> str:
    names = (tokenize.tok_name[token.type] for token in tokenize.generate_tokens(io.StringIO(text).readline))
    kept = (name for name in names if name not in ("NL", "COMMENT", "ENDMARKER"))
    return " ".join(name if name in ("NEWLINE", "INDENT", "DEDENT") else "other" for name in kept)


warnings.simplefilter("ignore")
wants_layout = sys.argv[1] == "--layout"
for path in sys.argv[1 + wants_layout :]:
    source = Path(path).read_text(encoding="utf-8-sig")
    if wants_layout:
        print("" if complaint(source) else layout(source))
    else:
        print(complaint(source))
