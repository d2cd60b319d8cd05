# Exuvia scaled out: PostgreSQL, Valkey, the three Ory servers, an API and a worker.
#
# UNTESTED: no Docker engine was at hand when this was written. The files in
# ./ory are the ones that the tests run on.
#
# Make the secrets once, and keep them. Then start everything:
#
#   cd deploy
#   (umask 077; for name in POSTGRES_PASSWORD EXUVIA_ADMIN_KEY EXUVIA_HYDRA_HOOK_KEY \
#       HYDRA_SECRET KRATOS_SECRET KRATOS_COOKIE_SECRET KRATOS_CIPHER_SECRET
#     do echo "$name=$(openssl rand -hex 16)"; done > .env)
#   docker compose up --build
#
# Only Exuvia and Kratos's public API, where recovery codes are redeemed, are
# published, and only on loopback. Put a TLS proxy in front of them, and name its
# addresses in EXUVIA_PUBLIC_URL and KRATOS_PUBLIC_URL. Never publish the other
# Ory ports: they do not authenticate their callers.

name: exuvia

x-exuvia: &exuvia
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  # An operation may run for 30 seconds, and a shutdown waits for it.
  stop_grace_period: 45s
  volumes:
    - cache:/var/cache/exuvia
  depends_on:
    postgres: { condition: service_healthy }
    valkey: { condition: service_healthy }
    keto: { condition: service_healthy }
    hydra: { condition: service_healthy }
    kratos: { condition: service_healthy }

x-exuvia-environment: &exuvia-environment
  EXUVIA_PUBLIC_URL: ${EXUVIA_PUBLIC_URL:-http://127.0.0.1:8080}
  EXUVIA_ADMIN_KEY: ${EXUVIA_ADMIN_KEY:?see the top of compose.yaml}
  EXUVIA_POSTGRES_URL: postgres://exuvia:${POSTGRES_PASSWORD}@postgres/exuvia?sslmode=disable
  EXUVIA_REDIS_URL: redis://valkey:6379
  EXUVIA_KETO_READ_URL: http://keto:4466
  EXUVIA_KETO_WRITE_URL: http://keto:4467
  EXUVIA_HYDRA_PUBLIC_URL: http://hydra:4444
  EXUVIA_HYDRA_ADMIN_URL: http://hydra:4445
  EXUVIA_HYDRA_HOOK_KEY: ${EXUVIA_HYDRA_HOOK_KEY:?see the top of compose.yaml}
  EXUVIA_KRATOS_ADMIN_URL: http://kratos:4434

x-keto: &keto
  image: oryd/keto:v0.14.0
  volumes: ["./ory:/etc/ory:ro"]
  environment:
    SQA_OPT_OUT: "true"
    DSN: postgres://exuvia:${POSTGRES_PASSWORD}@postgres/exuvia_keto?sslmode=disable&max_conns=20&max_idle_conns=20
    NAMESPACES_LOCATION: file:///etc/ory/namespaces.ts

x-hydra: &hydra
  image: oryd/hydra:v2.3.0
  volumes: ["./ory:/etc/ory:ro"]
  environment:
    SQA_OPT_OUT: "true"
    # Hydra deadlocks if token requests take all of its connections. Each API
    # replica sends three at most, so max_conns=20 is enough for six replicas.
    DSN: postgres://exuvia:${POSTGRES_PASSWORD}@postgres/exuvia_hydra?sslmode=disable&max_conns=20&max_idle_conns=20
    SECRETS_SYSTEM: ${HYDRA_SECRET:?see the top of compose.yaml}
    URLS_SELF_ISSUER: ${HYDRA_ISSUER:-https://hydra.exuvia.invalid}
    URLS_SELF_PUBLIC: http://hydra:4444
    OAUTH2_TOKEN_HOOK_URL: http://api:8080/hooks/hydra/token
    OAUTH2_TOKEN_HOOK_AUTH_CONFIG_VALUE: ${EXUVIA_HYDRA_HOOK_KEY}

x-kratos: &kratos
  image: oryd/kratos:v1.3.1
  volumes: ["./ory:/etc/ory:ro"]
  environment:
    SQA_OPT_OUT: "true"
    DSN: postgres://exuvia:${POSTGRES_PASSWORD}@postgres/exuvia_kratos?sslmode=disable&max_conns=20&max_idle_conns=20
    SECRETS_DEFAULT: ${KRATOS_SECRET:?see the top of compose.yaml}
    SECRETS_COOKIE: ${KRATOS_COOKIE_SECRET:?see the top of compose.yaml}
    SECRETS_CIPHER: ${KRATOS_CIPHER_SECRET:?see the top of compose.yaml}
    IDENTITY_SCHEMAS_0_URL: file:///etc/ory/agent.schema.json
    SERVE_PUBLIC_BASE_URL: ${KRATOS_PUBLIC_URL:-http://127.0.0.1:4433}
    SELFSERVICE_DEFAULT_BROWSER_RETURN_URL: ${EXUVIA_PUBLIC_URL:-http://127.0.0.1:8080}
    SELFSERVICE_FLOWS_RECOVERY_UI_URL: ${KRATOS_PUBLIC_URL:-http://127.0.0.1:4433}/self-service/recovery

x-health: &health
  interval: 5s
  start_period: 1m

services:
  api:
    <<: *exuvia
    environment:
      <<: *exuvia-environment
      EXUVIA_ROLE: api
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *exuvia
    environment:
      <<: *exuvia-environment
      EXUVIA_ROLE: worker
    # The local chain lives here. Give both services EXUVIA_ETH_RPC_URL, and the
    # worker a key, for anchors that the API can check too: see docs/anchoring.md.
    volumes:
      - cache:/var/cache/exuvia
      - worker:/var/lib/exuvia

  postgres:
    image: pgvector/pgvector:pg18
    restart: unless-stopped
    command: postgres -c max_connections=200
    shm_size: 256mb
    environment:
      POSTGRES_USER: exuvia
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see the top of compose.yaml}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale-provider=builtin --locale=C --builtin-locale=C.UTF-8
    volumes:
      - postgres:/var/lib/postgresql
      - ./databases.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    healthcheck:
      <<: *health
      # Over TCP, because the server that runs databases.sql has only a socket.
      test: pg_isready --host 127.0.0.1 --username exuvia

  valkey:
    image: valkey/valkey:9
    restart: unless-stopped
    # All that Valkey holds can be rebuilt from PostgreSQL.
    command: ["valkey-server", "--save", ""]
    healthcheck:
      <<: *health
      test: valkey-cli ping

  keto-migrate:
    <<: *keto
    command: migrate up --yes --config /etc/ory/keto.yml
    depends_on:
      postgres: { condition: service_healthy }

  keto:
    <<: *keto
    restart: unless-stopped
    command: serve --config /etc/ory/keto.yml
    depends_on:
      keto-migrate: { condition: service_completed_successfully }
    healthcheck:
      <<: *health
      test: wget -q -O /dev/null http://127.0.0.1:4466/health/ready

  hydra-migrate:
    <<: *hydra
    command: migrate sql up --read-from-env --yes --config /etc/ory/hydra.yml
    depends_on:
      postgres: { condition: service_healthy }

  hydra:
    <<: *hydra
    restart: unless-stopped
    command: serve all --config /etc/ory/hydra.yml
    depends_on:
      hydra-migrate: { condition: service_completed_successfully }
    healthcheck:
      <<: *health
      # The first request for the keys makes them, which takes seconds.
      test: wget -q -O /dev/null http://127.0.0.1:4444/.well-known/jwks.json

  # Hydra keeps a row for every token that it issues, JWTs too, until this runs.
  hydra-janitor:
    <<: *hydra
    restart: unless-stopped
    init: true
    entrypoint: ["/bin/sh", "-c"]
    command: ["while sleep 3600; do hydra janitor --tokens --read-from-env --config /etc/ory/hydra.yml; done"]
    depends_on:
      hydra-migrate: { condition: service_completed_successfully }

  kratos-migrate:
    <<: *kratos
    command: migrate sql --read-from-env --yes --config /etc/ory/kratos.yml
    depends_on:
      postgres: { condition: service_healthy }

  kratos:
    <<: *kratos
    restart: unless-stopped
    command: serve --config /etc/ory/kratos.yml
    ports: ["127.0.0.1:4433:4433"]
    depends_on:
      kratos-migrate: { condition: service_completed_successfully }
    healthcheck:
      <<: *health
      test: wget -q -O /dev/null http://127.0.0.1:4433/health/ready

volumes:
  postgres:
  cache:
  worker:
