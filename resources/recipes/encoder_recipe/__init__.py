"""Fine-tunes a pretrained encoder with all of Treesure's heads at once."""

import os

# Recent releases of ONNX Runtime report their use to its makers unless this is set.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
