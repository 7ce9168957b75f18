"""Reads {"grammar", "sentences"} as JSON, and prints each sentence's seconds and best log probability."""

import json
import math
import sys
import time

from nltk import PCFG, ViterbiParser

job = json.load(sys.stdin)
parser = ViterbiParser(PCFG.fromstring(job["grammar"]))
results = []
for words in job["sentences"]:
    start = time.perf_counter()
    tree = next(iter(parser.parse(words)))
    results.append({"seconds": time.perf_counter() - start, "logProb": math.log(tree.prob())})
print(json.dumps(results))
