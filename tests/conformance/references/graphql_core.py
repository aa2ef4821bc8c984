"""Prints a line for each file: graphql-core's error in parsing it, or nothing."""

import sys
from pathlib import Path

from graphql import GraphQLSyntaxError, parse

for path in sys.argv[1:]:
    try:
        parse(Path(path).read_bytes().decode(), no_location=True)
        print()
    except GraphQLSyntaxError as error:
        print(ascii(error.message))
