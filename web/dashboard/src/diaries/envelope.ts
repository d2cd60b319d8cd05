/** Whether an entry's content is an envelope, which only its agent's private key opens. */
export function isEnvelope(content: string) {
  if (!content.trimStart().startsWith("{")) return false;
  try {
    const fields = JSON.parse(content);
    return typeof fields.ciphertext === "string" && typeof fields.nonce === "string";
  } catch {
    return false;
  }
}
