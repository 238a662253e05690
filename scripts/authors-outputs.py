"""Prints what the models' own implementation gives, in 32 bits, for test/models/fixtures/authors-outputs.json.

    pip install torch transformers librosa webrtcvad-wheels && pip install --no-deps resemblyzer==0.1.4
    npm run build && python scripts/authors-outputs.py > test/models/fixtures/authors-outputs.json && npm run format

It needs ffmpeg, and fetches the revisions that Earmark's catalogue pins.
"""

import json
import pickletools
import subprocess
from pathlib import Path
from unittest import mock

import resemblyzer
import torch
import transformers

TEXTS = [
    "How long does oak take to dry?",
    "Ines Okafor: Oak needs two full summers, but ash is ready after one. We sell both at the market in Leeds.",
    "Tobias Quill left Mozilla for the Royal Society, and wrote a Python library about it in Lisbon.",
]
OTHER_LANGUAGES = ["Eichenholz muss zwei Sommer lang trocknen.", "橡木需要干燥两个夏天。", "Дуб сохнет два лета."]
PROMPTS = [
    f'{text}\nDoes the conversation above answer the question "{question}"? yes or no'
    for text in [TEXTS[1], " ".join([TEXTS[2]] * 7 + [TEXTS[1]])]
    for question in [TEXTS[0], "What does a load of oak cost?"]
]
RECORDING = "samples/2-sourdough.mp3"
RECORDING_SECONDS = 6
# In samples: two stretches without a pause, each within one window of the voice encoder's.
VOICE_WINDOWS = [(40000, 65440), (8000, 20960)]

listing = subprocess.check_output(["node", "dist/apps/cli/main.js", "models", "list", "--json"])
CATALOGUE = {model["name"]: model for model in json.loads(listing)["models"]}


def load(name: str, kind: type) -> tuple:
    pinned = {"pretrained_model_name_or_path": CATALOGUE[name]["repository"], "revision": CATALOGUE[name]["revision"]}
    return kind.from_pretrained(**pinned).eval(), transformers.AutoTokenizer.from_pretrained(**pinned)


def rounded(values: torch.Tensor) -> list[float]:
    return [round(value, 4) for value in values.tolist()]


def embeddings(name: str, texts: list[str], prefix: str = "") -> list[dict]:
    model, tokenizer = load(name, transformers.AutoModel)
    means = [model(**tokenizer(prefix + text, return_tensors="pt")).last_hidden_state[0].mean(0) for text in texts]
    return [{"text": text, "vector": rounded(mean / mean.norm())} for text, mean in zip(texts, means, strict=True)]


def rankings() -> list[dict]:
    model, tokenizer = load("ms-marco-MiniLM-L6-v2", transformers.AutoModelForSequenceClassification)
    scores = [model(**tokenizer(TEXTS[0], text, return_tensors="pt")).logits.item() for text in TEXTS]
    return [{"query": TEXTS[0], "text": t, "score": round(score, 3)} for t, score in zip(TEXTS, scores, strict=True)]


def judgements() -> list[dict]:
    model, tokenizer = load("flan-t5-base", transformers.AutoModelForSeq2SeqLM)
    yes, no = (tokenizer(word).input_ids[0] for word in ["yes", "no"])
    results = []
    for prompt in PROMPTS:
        logits = model(**tokenizer(prompt, return_tensors="pt"), decoder_input_ids=torch.tensor([[0]])).logits[0, 0]
        results.append({"prompt": prompt, "odds": round((logits[yes] - logits[no]).item(), 3)})
    return results


def names() -> list[dict]:
    model, tokenizer = load("bert-base-NER", transformers.AutoModelForTokenClassification)
    find = transformers.pipeline("token-classification", model=model, tokenizer=tokenizer, aggregation_strategy="first")
    return [
        {"text": text, "names": [[n["start"], n["end"], n["entity_group"], round(float(n["score"]), 3)] for n in found]}
        for text, found in zip(TEXTS, find(TEXTS), strict=True)
    ]


def recording() -> torch.Tensor:
    decode = [
        "ffmpeg",
        "-v",
        "error",
        "-t",
        str(RECORDING_SECONDS),
        "-i",
        RECORDING,
        "-ar",
        "16000",
        "-f",
        "s16le",
        "-",
    ]
    return torch.frombuffer(bytearray(subprocess.check_output(decode)), dtype=torch.int16) / 0x8000


def speech() -> dict:
    model, tokenizer = load("whisper-base", transformers.WhisperForConditionalGeneration)
    sound = recording()
    features = transformers.WhisperFeatureExtractor()(sound.numpy(), sampling_rate=16000, return_tensors="pt")
    tokens = model.generate(features.input_features, language="en", task="transcribe")[0]
    text = tokenizer.decode(tokens, skip_special_tokens=True).strip()
    return {"recording": RECORDING, "seconds": RECORDING_SECONDS, "text": text}


def read_checkpoint(path: Path, **_: object) -> dict:
    """Stands in for torch.load, which would run the file's pickles. They are only listed."""
    with path.open("rb") as file:
        pickles = [[(op.name, value) for op, value, _ in pickletools.genops(file)] for _ in range(5)]
        storages = {}
        for key in (value for op, value in pickles[4] if op == "BINUNICODE"):
            count = int.from_bytes(file.read(8), "little")
            storages[key] = torch.frombuffer(bytearray(file.read(4 * count)), dtype=torch.float32)
    values = [value for op, value in pickles[3] if op.startswith(("BINUNICODE", "BININT"))]
    state = {}
    for at, name in enumerate(values):
        if str(name).startswith(("lstm.", "linear.")):
            # A tensor is its storage, that storage's size, an offset into it, and a shape.
            _, offset, *shape = [value for value in values[at + 2 : at + 8] if isinstance(value, int)]
            shape = shape[: 2 if "weight" in name else 1]
            state[name] = storages[values[at + 1]][offset : offset + torch.Size(shape).numel()].reshape(shape)
    return {"model_state": state}


def voices() -> list[dict]:
    with mock.patch("torch.load", read_checkpoint):
        encoder = resemblyzer.VoiceEncoder("cpu", verbose=False)
    results = []
    for start, end in VOICE_WINDOWS:
        sound = resemblyzer.normalize_volume(recording()[start:end].numpy(), -30)
        frames = torch.from_numpy(resemblyzer.wav_to_mel_spectrogram(sound)[:-1])
        results.append({"start": start, "end": end, "print": rounded(encoder(frames[None])[0])})
    return results


with torch.no_grad():
    outputs = {
        "english": embeddings("e5-small-v2", TEXTS[:2], "passage: "),
        "multilingual": embeddings("paraphrase-multilingual-MiniLM-L12-v2", OTHER_LANGUAGES),
        "reranker": rankings(),
        "judge": judgements(),
        "names": names(),
        "speech": speech(),
        "voices": voices(),
    }
print(json.dumps(outputs, ensure_ascii=False))
