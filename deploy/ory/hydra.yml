# Ory Hydra for Exuvia. The environment supplies:
#
#   DSN                                  Hydra's own PostgreSQL database, with max_conns=20 or more
#   SECRETS_SYSTEM                       encrypts the signing keys, so it must not change
#   URLS_SELF_ISSUER                     an https URL; changing it ends every token
#   URLS_SELF_PUBLIC                     where clients reach the public API
#   OAUTH2_TOKEN_HOOK_URL                <exuvia>/hooks/hydra/token
#   OAUTH2_TOKEN_HOOK_AUTH_CONFIG_VALUE  the value of EXUVIA_HYDRA_HOOK_KEY
#
# The admin API does not authenticate its callers: keep it on a private network.

strategies:
  access_token: jwt
  scope: exact

ttl:
  access_token: 1h

oauth2:
  client_credentials:
    # A request that names no scopes gets all of its client's.
    default_grant_allowed_scope: true
  hashers:
    # Client secrets are 256 random bits. Stretching them would slow every token
    # request and make them no harder to guess.
    algorithm: pbkdf2
    pbkdf2:
      iterations: 1
  # Hydra cannot read "in" from the environment, and without it sends no key.
  token_hook:
    auth:
      type: api_key
      config:
        in: header
        name: X-Hook-Key

log:
  level: warn
