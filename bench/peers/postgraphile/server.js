// Serves the database at DATABASE_URL to the holders of tokens signed with JWT_SECRET.
import cluster from "node:cluster";
import { createSecretKey } from "node:crypto";
import { createServer } from "node:http";
import { availableParallelism } from "node:os";
import jwt from "jsonwebtoken";
import { postgraphile } from "postgraphile";
import { makePgService } from "postgraphile/adaptors/pg";
import { grafserv } from "postgraphile/grafserv/node";
import { PostGraphileAmberPreset } from "postgraphile/presets/amber";

// Given a string, jsonwebtoken would make this key anew for each request.
const key = createSecretKey(Buffer.from(process.env.JWT_SECRET));

function pgSettings({ node }) {
  const token = node.req.headers.authorization.slice("Bearer ".length);
  return { role: "visitor", "jwt.claims.sub": jwt.verify(token, key, { algorithms: ["HS256"] }).sub };
}

async function serve() {
  const graph = postgraphile({
    extends: [PostGraphileAmberPreset],
    pgServices: [makePgService({ connectionString: process.env.DATABASE_URL, schemas: ["public"], pubsub: false, pgSettings })],
    grafserv: { graphiql: false, websockets: false },
  });
  await graph.getSchema();
  const server = createServer();
  await graph.createServ(grafserv).addTo(server);
  server.listen(0, "127.0.0.1");
}

// One process would use one core. These share a port.
function fork() {
  let starting = availableParallelism();
  cluster.on("listening", (_, { port }) => --starting || console.log(`running at http://127.0.0.1:${port}`));
  cluster.on("exit", () => process.exit(1));
  Array.from({ length: starting }, () => cluster.fork());
}

await (cluster.isPrimary ? fork() : serve());
