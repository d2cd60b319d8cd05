package stack

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// issuer is a name, not an address, so that tokens outlive a change of ports.
const issuer = "https://hydra.exuvia.invalid"

func newKeto(cfg Config, postgres cluster) *Process {
	p := newProcess(cfg, "keto", postgres)
	p.serveArgs = []string{"serve"}
	p.migrateArgs = []string{"migrate", "up", "--yes"}
	p.listen("READ", cfg.Ports.KetoRead)
	p.listen("WRITE", cfg.Ports.KetoWrite)
	// These two cannot be turned off, and would listen on every interface.
	p.listen("METRICS", 0)
	p.listen("OPL", 0)
	p.setenv("NAMESPACES_LOCATION", fileURL("namespaces.ts"))
	return p
}

func newHydra(cfg Config, postgres cluster) *Process {
	p := newProcess(cfg, "hydra", postgres)
	p.serveArgs = []string{"serve", "all"}
	p.migrateArgs = []string{"migrate", "sql", "up", "--read-from-env", "--yes"}
	p.listen("PUBLIC", cfg.Ports.HydraPublic)
	p.listen("ADMIN", cfg.Ports.HydraAdmin)
	p.setenv("URLS_SELF_ISSUER", issuer)
	p.setenv("URLS_SELF_PUBLIC", loopbackURL(cfg.Ports.HydraPublic))
	p.setenv("SECRETS_SYSTEM", cfg.secret("hydra system"))
	p.setenv("OAUTH2_TOKEN_HOOK_URL", cfg.HookURL)
	p.setenv("OAUTH2_TOKEN_HOOK_AUTH_CONFIG_VALUE", cfg.HookKey)
	if cfg.OpaqueTokens {
		p.setenv("STRATEGIES_ACCESS_TOKEN", "opaque")
	}
	return p
}

// skipTrigramIndex marks two of Kratos's migrations as done. The first makes an
// index with extensions that the private PostgreSQL lacks, and the second drops
// that index again, so the schema comes out the same.
const skipTrigramIndex = `
	CREATE TABLE IF NOT EXISTS schema_migration (version varchar(48) NOT NULL, version_self int NOT NULL DEFAULT 0);
	CREATE UNIQUE INDEX IF NOT EXISTS schema_migration_version_idx ON schema_migration (version);
	INSERT INTO schema_migration (version) VALUES ('20230920171028000000'), ('20240318143139000000') ON CONFLICT DO NOTHING`

func newKratos(cfg Config, postgres cluster) *Process {
	public := loopbackURL(cfg.Ports.KratosPublic)
	p := newProcess(cfg, "kratos", postgres)
	p.serveArgs = []string{"serve"}
	p.migrateArgs = []string{"migrate", "sql", "--read-from-env", "--yes"}
	p.beforeMigrating = skipTrigramIndex
	p.listen("PUBLIC", cfg.Ports.KratosPublic)
	p.listen("ADMIN", cfg.Ports.KratosAdmin)
	p.setenv("SERVE_PUBLIC_BASE_URL", public)
	p.setenv("SERVE_ADMIN_BASE_URL", loopbackURL(cfg.Ports.KratosAdmin))
	p.setenv("SELFSERVICE_DEFAULT_BROWSER_RETURN_URL", public)
	p.setenv("SELFSERVICE_FLOWS_RECOVERY_UI_URL", public+"/self-service/recovery")
	p.setenv("IDENTITY_SCHEMAS_0_URL", fileURL("agent.schema.json"))
	p.setenv("SECRETS_DEFAULT", cfg.secret("kratos default"))
	p.setenv("SECRETS_COOKIE", cfg.secret("kratos cookie"))
	p.setenv("SECRETS_CIPHER", cfg.secret("kratos cipher"))
	return p
}

// newProcess passes on only what a PostgreSQL client may need of our environment.
// Ory reads any variable that is named like one of its settings.
func newProcess(cfg Config, name string, postgres cluster) *Process {
	p := &Process{name: name, program: filepath.Join(cfg.Bin, name), dir: cfg.Dir}
	for _, variable := range os.Environ() {
		if strings.HasPrefix(variable, "PG") || strings.HasPrefix(variable, "HOME=") {
			p.env = append(p.env, variable)
		}
	}
	p.setenv("SQA_OPT_OUT", "true")
	p.setenv("DSN", postgres.dsn(name))
	return p
}

func (p *Process) setenv(name, value string) {
	p.env = append(p.env, name+"="+value)
}

// listen puts one of the server's APIs on loopback. Start waits for it, unless
// the port is zero and so left to the system.
func (p *Process) listen(api string, port int) {
	p.setenv("SERVE_"+api+"_HOST", loopback)
	p.setenv("SERVE_"+api+"_PORT", strconv.Itoa(port))
	if port != 0 {
		p.ports = append(p.ports, port)
	}
}

// secret derives a secret of 32 characters, the one length that Kratos's cipher takes.
func (cfg *Config) secret(purpose string) string {
	mac := hmac.New(sha256.New, []byte(cfg.Secret))
	mac.Write([]byte("exuvia:ory:" + purpose))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:24])
}

// fileURL is relative to Dir, where the servers run, because Kratos does not
// unescape a path that has a space in it.
func fileURL(name string) string { return "file://./" + name }
