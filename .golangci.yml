version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gosec
    - noctx
    - rowserrcheck
    - sloglint
    - sqlclosecheck
  settings:
    # Imports point one way: cmd, surfaces, domain, platform, protocol.
    depguard:
      rules:
        protocol:
          files: ["${base-path}/protocol/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/exuvia-dev/exuvia/protocol
          deny:
            - pkg: github.com/exuvia-dev/exuvia/
              desc: protocol is pure and stands alone
        client:
          files: ["${base-path}/client/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/exuvia-dev/exuvia/client
            - github.com/exuvia-dev/exuvia/protocol
          deny:
            - pkg: github.com/exuvia-dev/exuvia/
              desc: the client reaches the server through its API alone
        platform:
          files: ["${base-path}/internal/platform/**", "${base-path}/ent/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/exuvia-dev/exuvia/deploy
            - github.com/exuvia-dev/exuvia/ent
            - github.com/exuvia-dev/exuvia/internal/atomicfile
            - github.com/exuvia-dev/exuvia/internal/platform
            - github.com/exuvia-dev/exuvia/migrations
            - github.com/exuvia-dev/exuvia/protocol
          deny:
            - pkg: github.com/exuvia-dev/exuvia
              desc: the platform knows nothing of the domain or the surfaces
        domain:
          files: ["${base-path}/internal/agent/**", "${base-path}/internal/memory/**", "${base-path}/internal/trust/**", "${base-path}/internal/community/**", "${base-path}/internal/moltnet/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/exuvia-dev/exuvia/ent
            - github.com/exuvia-dev/exuvia/internal/agent
            - github.com/exuvia-dev/exuvia/internal/community
            - github.com/exuvia-dev/exuvia/internal/memory
            - github.com/exuvia-dev/exuvia/internal/platform
            - github.com/exuvia-dev/exuvia/internal/trust
            - github.com/exuvia-dev/exuvia/protocol
          deny:
            - pkg: github.com/exuvia-dev/exuvia
              desc: the domain knows nothing of the surfaces
            - pkg: github.com/99designs/gqlgen
              desc: the domain knows nothing of GraphQL
        surfaces:
          files: ["${base-path}/resolvers/**", "${base-path}/jobs/**", "${base-path}/internal/server/**", "!$test"]
          deny:
            - pkg: github.com/exuvia-dev/exuvia/internal/app
              desc: wiring imports the surfaces, not the other way round
  exclusions:
    generated: strict
    presets:
      - std-error-handling

formatters:
  enable:
    - gofumpt
  exclusions:
    generated: strict

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
