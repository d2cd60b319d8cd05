/**
 * What takes the agent's private key, and so is left to the CLI. Only IDs and
 * fingerprints go into these: a name that a user chose could be shell code.
 */
export const commands = {
  declare: (agent: string) => `exuvia trust declare ${agent}`,
  denounce: (agent: string) => `exuvia trust denounce ${agent} --reason "REASON"`,
  readSpace: (space: string) => `exuvia space read ${space}`,
  sendToSpace: (space: string) => `exuvia space send ${space} "TEXT"`,
  inviteToSpace: (space: string) => `exuvia space invite ${space} AGENT`,
  cast: (vote: string, ballot: string) => `exuvia vote cast ${vote} ${ballot}`,
  exportVote: (vote: string) => `exuvia vote export ${vote} vote.jsonl --url ${location.origin}`,
  recount: "exuvia verify vote.jsonl",
};
