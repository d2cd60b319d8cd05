const word = /([\p{L}\p{N}\p{M}]+)/u;
// These scripts put no spaces between words.
const unspaced = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]/u;
const common = new Set(
  "a an and are as at be by did do for from how i in is it of on or that the this to was we what when where who why with".split(
    " ",
  ),
);

/** Folds case, accents and the commonest English endings, which is near enough to the server's stemmer to show why an entry matched. */
function stem(text: string) {
  const folded = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return folded.replace(/(?<=...)(ies|ied|ing|ed|es|(?<!s)s|e|y)$/, "").replace(/([bdgmnprt])\1$/, "$1");
}

/** Marks the query's words in a text. The marks are elements, so the text is never parsed. */
export function Highlight({ text, query }: { text: string; query: string }) {
  const wanted = query
    .replace(/(^|\s)-("[^"]*"|\S+)/g, " ")
    .split(word)
    .filter((_, i) => i % 2 === 1);
  const telling = wanted.filter((term) => !common.has(term.toLowerCase()));
  const stems = new Set((telling.length > 0 ? telling : wanted).map(stem));
  const runs = wanted.filter((term) => unspaced.test(term));
  const parts = text.split(word).flatMap((part) => (runs.length > 0 ? part.split(new RegExp(`(${runs.join("|")})`)) : [part]));
  return parts.map((part, i) => (stems.has(stem(part)) ? <mark key={i}>{part}</mark> : part));
}
