"""Follows the commands in one file, and logs them in another."""

import re


def follow(source, log, /, start=(0, 0), *, limit=100):
    x, y = start
    with (
        open(source) as commands,
        open(log, "w") as output,
    ):
        for number, line in enumerate(commands, start=1):
            match = re.fullmatch(r"(\w+) *(\d*)", line.strip())

            # The same word is a keyword here.
            match match and match.groups():
                case ("left" | "right" as side, steps) if steps:
                    x += int(steps) if side == "right" else -int(steps)
                case ["home", _]:
                    (x, y) = start
                case _:
                    print(f"line {number}?", file=output)
    return [min(value, limit) for value in (x, y) if value is not None]
