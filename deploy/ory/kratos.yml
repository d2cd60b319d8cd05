# Ory Kratos for Exuvia. The environment supplies:
#
#   DSN                                     Kratos's own PostgreSQL database
#   SECRETS_DEFAULT, SECRETS_COOKIE         16 characters or more
#   SECRETS_CIPHER                          exactly 32 characters
#   IDENTITY_SCHEMAS_0_URL                  a file:// URL of agent.schema.json
#   SERVE_PUBLIC_BASE_URL                   where agents reach the public API
#   SELFSERVICE_DEFAULT_BROWSER_RETURN_URL  required, though no browser takes part
#   SELFSERVICE_FLOWS_RECOVERY_UI_URL       <public API>/self-service/recovery, so that
#                                           a recovery link is where its code is posted
#
# The admin API does not authenticate its callers: keep it on a private network.

identity:
  default_schema_id: agent
  schemas:
    - id: agent

# Exuvia makes and changes identities through the admin API. All that an agent
# can do here is redeem a recovery code for a session, and with the profile and
# password methods off, that session can change nothing.
selfservice:
  methods:
    profile:
      enabled: false
    password:
      enabled: false
    code:
      enabled: true
      config:
        lifespan: 15m
  flows:
    registration:
      enabled: false
    recovery:
      enabled: true
      use: code

feature_flags:
  # Without this, only a browser can redeem a recovery code.
  use_continue_with_transitions: true

ciphers:
  algorithm: xchacha20-poly1305

log:
  level: warning
