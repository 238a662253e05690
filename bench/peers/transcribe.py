"""The audio peer: faster-whisper, 8-bit, on the authors' weights. It reads a JSON request and prints a JSON result."""

import json
import os
import sys
import time
from pathlib import Path

from faster_whisper import BatchedInferencePipeline, WhisperModel

request = json.load(sys.stdin)
folder = Path(__file__).parent / ".venv" / f"whisper-{request['revision']}"
if not (folder / "model.bin").exists():
    from ctranslate2.converters import TransformersConverter

    converter = TransformersConverter(
        request["repository"], revision=request["revision"], copy_files=["tokenizer.json"]
    )
    converter.convert(str(folder), quantization="int8", force=True)

model = WhisperModel(str(folder), device="cpu", compute_type="int8", cpu_threads=os.cpu_count())
SETTINGS = {
    "fastest": lambda path: BatchedInferencePipeline(model).transcribe(path, beam_size=1, batch_size=8),
    "default": lambda path: model.transcribe(path, vad_filter=True),
}

results = {}
for name, transcribe in SETTINGS.items():
    started = time.perf_counter()
    texts = ["".join(segment.text for segment in transcribe(path)[0]) for path in request["paths"]]
    results[name] = {"seconds": time.perf_counter() - started, "texts": texts}
print(json.dumps(results))
