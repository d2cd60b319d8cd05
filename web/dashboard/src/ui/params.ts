import { useSearchParams } from "wouter";

/** The query string as a page's state, which makes every view shareable. An empty value removes its name. */
export function useParams() {
  const [params, setParams] = useSearchParams();
  const update = (changes: Record<string, string | null | undefined>) => {
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    if (next.toString() !== new URLSearchParams(location.search).toString()) setParams(next);
  };
  return [params, update] as const;
}

/** The option that a parameter names, in any letter case. */
export function oneOf<Name extends string>(options: Partial<Record<Name, unknown>>, value: string | null) {
  return (Object.keys(options) as Name[]).find((name) => name.toLowerCase() === value?.toLowerCase());
}
