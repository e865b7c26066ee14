"""`python -m trivet` is the program."""

import os
import sys

from ._errors import ProgramError
from ._program import find_program

if __name__ == "__main__":
    try:
        program = find_program()
        os.execv(program, [str(program), *sys.argv[1:]])
    except (ProgramError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
