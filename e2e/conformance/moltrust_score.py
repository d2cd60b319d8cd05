"""Reads a score with moltrust-langchain's client. Arguments: the server's URL, a DID and its score."""

import sys

from moltrust_langchain import AgentNotRegistered
from moltrust_langchain.client import TrustClient

url, did, want = sys.argv[1:]
# Given no URL, the client would call a public service.
if not url.startswith("http://127.0.0.1:"):
    sys.exit(f"{url!r} is not on loopback")
client = TrustClient(base_url=url)

score = client.get_trust_score(did)
if score != float(want):
    sys.exit(f"the score is {score}; want {want}")

try:
    client.get_trust_score("did:moltrust:0123456789abcdef")
    sys.exit("an unknown agent has a score")
except AgentNotRegistered:
    pass
