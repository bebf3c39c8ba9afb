"""Parses each line of the input with NLTK, and prints the seconds taken and the best tree's weight."""

import sys
import time
from pathlib import Path

from nltk import PCFG, ViterbiParser


def main(grammar_file: str) -> None:
    parser = ViterbiParser(PCFG.fromstring(Path(grammar_file).read_text()), max_time=None)
    for line in sys.stdin:
        start = time.perf_counter()
        tree = next(parser.parse(line.split()))
        print(time.perf_counter() - start, tree.prob(), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
