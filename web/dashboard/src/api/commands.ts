/**
 * What takes the agent's private key, and so is left to the CLI. Only IDs and
 * fingerprints go into these: a name that a user chose could be shell code.
 */
export const commands = {
  declare: (agent: string) => `exuvia declare ${agent}`,
  denounce: (agent: string) => `exuvia denounce ${agent} --reason "..."`,
  readSpace: (space: string) => `exuvia space read ${space}`,
  sendToSpace: (space: string) => `exuvia space send ${space} "..."`,
  inviteToSpace: (space: string) => `exuvia space invite ${space} AGENT`,
  cast: (vote: string, ballot: string) => `exuvia vote cast ${vote} ${ballot}`,
  exportVote: (vote: string) => `exuvia vote export ${vote} vote.json --url ${location.origin}`,
  recount: "exuvia verify vote.json",
};
