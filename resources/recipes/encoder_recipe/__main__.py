import argparse
from pathlib import Path

import torch

from .export import export
from .network import Network
from .plan import read_plan
from .training import train


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m encoder_recipe", description="Trains an encoder with its heads.")
    parser.add_argument("plan", type=Path, help="a TOML file such as english.toml")
    parser.add_argument("--data", type=Path, default=Path(), help="the folder that the plan's paths start from")
    parser.add_argument("--checkpoint", type=Path, required=True, help="written as it trains, and resumed from")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the encoder and its heads")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    parser.add_argument("--workers", type=int, default=1, help="processes that take steps at once, on one thread each")
    options = parser.parse_args()

    # A process that has started its threads cannot be forked safely.
    torch.set_num_threads(options.threads if options.workers == 1 else 1)
    torch.set_flush_denormal(True)
    network = Network(read_plan(options.plan), options.data)
    train(network, options.checkpoint, options.workers)
    print(f"On dev: {network.dev_scores()}", flush=True)
    export(network, options.out)


main()
