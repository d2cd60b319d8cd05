schema: ../../../schema.graphqls
operations:
  - "*.graphql"
generated: generated.go
package: gql
bindings:
  DateTime:
    type: time.Time
  JSON:
    type: encoding/json.RawMessage
  # The client's own enums are open strings, so that a newer server's values pass through.
  AuditAction: { type: string }
  Grade: { type: string }
  SearchMode: { type: string }
  SearchNoticeKind: { type: string }
  ShareRole: { type: string }
  ShareStatus: { type: string }
  SigningStatus: { type: string }
  Visibility: { type: string }
