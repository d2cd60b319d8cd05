"""Runs mem0 for the benchmark. Its arguments are a PostgreSQL URL and an e5 model.

Each line of input asks in JSON to add documents or to search, and is answered
by a line with the ids of the documents that were added or found.
"""

import functools
import json
import os
import sys
from typing import Any

from mem0 import Memory
from mem0.utils.spacy_models import get_nlp_full

OWNER = {"user_id": "bench"}


class Prefixed:
    """Leads each text with the word that e5 was trained on, which mem0 has no setting for."""

    def __init__(self, embedder: Any) -> None:
        self.embedder = embedder

    def embed(self, text: str, memory_action: str) -> Any:
        return self.embed_batch([text], memory_action)[0]

    def embed_batch(self, texts: list[str], memory_action: str) -> Any:
        prefix = "query: " if memory_action == "search" else "passage: "
        return self.embedder.embed_batch([prefix + text for text in texts], memory_action)


class Corpus:
    """A table of its own, compared exactly, so that no hit is lost to an approximate index."""

    def __init__(self, url: str, model: str, name: str) -> None:
        table = {"connection_string": url, "collection_name": name, "hnsw": False, "embedding_model_dims": 384}
        self.memory = Memory.from_config(
            {
                "embedder": {"provider": "huggingface", "config": {"model": model}},
                "vector_store": {"provider": "pgvector", "config": table},
            }
        )
        self.memory.embedding_model = Prefixed(self.memory.embedding_model)
        # A run that was interrupted sends its last batch again.
        self.earlier = set(document_ids(self.memory.get_all(filters=OWNER, top_k=10**9)))

    def answer(self, request: dict[str, Any]) -> list[str]:
        if "query" in request:
            return document_ids(self.memory.search(request["query"], filters=OWNER, top_k=request["limit"]))
        fresh = [document for document in request["documents"] if document["ID"] not in self.earlier]
        for document in fresh:
            self.memory.add(document["Content"], metadata={"document": document["ID"]}, infer=False, **OWNER)
        return [document["ID"] for document in fresh]


def document_ids(reply: dict[str, Any]) -> list[str]:
    return [memory["metadata"]["document"] for memory in reply["results"]]


def main(url: str, model: str) -> None:
    # Whatever the libraries print must stay out of the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # mem0 fetches this model itself. If that fails, it goes on with a poorer ranking by keyword.
    if get_nlp_full() is None:
        sys.exit(f"mem0 needs spaCy's model en_core_web_sm: install it in {sys.prefix}")
    corpus = functools.cache(functools.partial(Corpus, url, model))
    for line in sys.stdin:
        request = json.loads(line)
        ids = corpus(request["corpus"]).answer(request)
        print(json.dumps(ids), file=replies, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
