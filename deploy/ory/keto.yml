# Ory Keto for Exuvia. The environment supplies:
#
#   DSN                  Keto's own PostgreSQL database
#   NAMESPACES_LOCATION  a file:// URL of namespaces.ts
#
# Neither of Keto's APIs authenticates its callers: keep both on a private network.

namespaces:
  # Strict mode answers a permit with one query, and ignores a tuple that names
  # a permit where a relation belongs.
  experimental_strict_mode: true

limit:
  # A search confirms all of its candidate diaries at once. The default is 10.
  max_batch_check_size: 250

log:
  level: warn
