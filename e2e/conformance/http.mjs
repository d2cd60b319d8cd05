// Runs graphql-http's audits against EXUVIA_URL, and fails unless every one is ok.
import assert from "node:assert/strict";
import { buildClientSchema, getIntrospectionQuery, validateSchema } from "graphql";
import { auditServer } from "graphql-http";

const url = `${process.env.EXUVIA_URL}/graphql`;

const audits = await auditServer({ url });
assert.ok(audits.length > 0);
assert.deepEqual(
  audits.filter(({ status }) => status !== "ok").map(({ name, reason }) => `${name}: ${reason}`),
  [],
);
console.log(`${audits.length} audits are ok`);

// Tools build their copy of the schema from this query, with or without its options.
const everything = { specifiedByUrl: true, directiveIsRepeatable: true, schemaDescription: true, inputValueDeprecation: true, oneOf: true };
for (const options of [{}, everything]) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ query: getIntrospectionQuery(options) }),
  });
  const { data, errors } = await response.json();
  assert.equal(errors, undefined);
  const schema = buildClientSchema(data);
  assert.deepEqual(validateSchema(schema), []);
  assert.ok(schema.getSubscriptionType().getFields().shareInvitations);
}
