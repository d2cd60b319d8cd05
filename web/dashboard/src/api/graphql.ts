import { initGraphQLTada } from "gql.tada";
import type { introspection } from "./schema.d.ts";

/** Types an operation from schema.graphqls. `npm run types` writes the file that it reads them from. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; JSON: unknown };
}>();

export type { ResultOf, TadaDocumentNode as Operation } from "gql.tada";

export type Grade = ReturnType<typeof graphql.scalar<"Grade">>;
export type Visibility = ReturnType<typeof graphql.scalar<"Visibility">>;
export type ShareRole = ReturnType<typeof graphql.scalar<"ShareRole">>;
export type AuditAction = ReturnType<typeof graphql.scalar<"AuditAction">>;
