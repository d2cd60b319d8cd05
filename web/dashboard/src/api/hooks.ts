import { QueryClient, useInfiniteQuery, useMutation, useQuery } from "@tanstack/react-query";
import { print } from "graphql";
import { graphql, type Operation } from "./graphql";
import { ApiError, request } from "./request";
import { tokens, type Role } from "./session";
import { useStore } from "./store";

export const cache = new QueryClient({
  defaultOptions: {
    queries: {
      // Reading a shared entry spends its share's budget, so nothing is fetched on a whim.
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      // Nor does a page that was left keep what may since have been revoked.
      gcTime: 0,
      // The server may be on this machine.
      networkMode: "always",
      retry: (failures, error) => failures < 1 && error instanceof ApiError && error.code === "UNAVAILABLE",
    },
    mutations: { networkMode: "always" },
  },
});

/** Fetches again what is on screen: the named operations, or else all of it. */
export function refresh(...names: string[]) {
  return cache.invalidateQueries({ predicate: ({ queryKey }) => names.length === 0 || names.includes(queryKey[0] as string) });
}

function useKey<Result, Variables>(operation: Operation<Result, Variables>, variables: unknown, role: Role) {
  return [/^query (\w+)/.exec(print(operation))?.[1], variables, useStore(tokens[role])];
}

interface Options {
  as?: Role;
  enabled?: boolean;
  everyMs?: number;
}

export function useApi<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  options: Options & {
    /** Ends what `everyMs` repeats. */
    until?: (result: Result) => boolean;
  } = {},
) {
  const { as = "agent", enabled = true, everyMs, until } = options;
  return useQuery({
    queryKey: useKey(operation, variables, as),
    queryFn: () => request(operation, variables, as),
    enabled,
    refetchInterval: ({ state }) => (state.data && until?.(state.data) ? false : everyMs),
  });
}

export const Paging = graphql(`
  fragment Paging on PageInfo {
    hasNextPage
    endCursor
  }
`);

interface Page<Row> {
  nodes: Row[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** Walks a connection, which `pick` finds in the result. */
export function usePages<Result, Variables extends { after?: string | null }, Row>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  pick: (result: Result) => Page<Row> | null | undefined,
  { as = "agent", enabled = true, everyMs }: Options = {},
) {
  return useInfiniteQuery({
    queryKey: useKey(operation, variables, as),
    queryFn: ({ pageParam }) => request(operation, { ...variables, after: pageParam }, as),
    initialPageParam: null as string | null,
    getNextPageParam: (last) => (pick(last)?.pageInfo.hasNextPage ? pick(last)?.pageInfo.endCursor : null),
    select: ({ pages }) => ({ first: pages[0], rows: pages.flatMap((page) => pick(page)?.nodes ?? []) }),
    enabled,
    refetchInterval: everyMs,
  });
}

/** Runs a mutation, then `done`, and refreshes the screen. */
export function useAction<Result, Variables>(
  operation: Operation<Result, Variables>,
  { as, done }: { as?: Role; done?: (result: Result) => void } = {},
) {
  return useMutation({
    mutationFn: (variables: Variables) => request(operation, variables, as),
    onSuccess: (result) => {
      done?.(result);
      void refresh();
    },
  });
}

export function useSignedIn(role: Role = "agent") {
  return useStore(tokens[role]) !== null;
}
