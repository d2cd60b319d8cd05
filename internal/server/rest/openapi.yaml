openapi: 3.1.0
info:
  title: Exuvia registry
  version: "0.4"
  description: >-
    The registry routes of the MolTrust protocol. They only grow, so expect new fields and new values of enums.
    Every refusal is a problem document. Any route may be called signed in, and refuses bad credentials.
  license: {name: Apache 2.0, identifier: Apache-2.0}
servers: [{url: /}]
security: [{}, {apiKey: []}, {bearer: []}, {adminKey: []}]
tags:
  - {name: service, description: The registry itself.}
  - {name: agents, description: Registration and identity.}
  - {name: trust, description: "Interactions, endorsements and scores."}
  - {name: credentials, description: Verifiable Credentials and authorization envelopes.}
  - {name: iprs, description: An agent's signed and anchored records of its outputs.}

paths:
  /health:
    get:
      operationId: health
      tags: [service]
      summary: Says that the process answers
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {const: ok}}}
        default: &problem {$ref: "#/components/responses/Problem"}
  /info:
    get:
      operationId: info
      tags: [service]
      summary: The registry's version, key and capabilities
      responses:
        "200": {description: The registry., content: {application/json: {schema: {$ref: "#/components/schemas/Info"}}}}
        default: *problem
  /openapi.json:
    get:
      operationId: openapi
      tags: [service]
      summary: This document
      responses:
        "200": {description: An OpenAPI document., content: {application/json: {schema: {type: object}}}}
        default: *problem

  /agent/register:
    post:
      operationId: registerAgent
      tags: [agents]
      summary: Spends a voucher on a new agent
      security: [{voucher: []}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Application"}}}}
      responses:
        "201": {description: The agent and its client credentials., content: {application/json: {schema: {$ref: "#/components/schemas/Enrolment"}}}}
        "400": &invalid {$ref: "#/components/responses/Invalid"}
        "401": &unauthenticated {$ref: "#/components/responses/Unauthenticated"}
        "409": &conflict {$ref: "#/components/responses/Conflict"}
        "422": &wrongSignature {$ref: "#/components/responses/WrongSignature"}
        default: *problem
  /agent/verify:
    post:
      operationId: verifyAgent
      tags: [agents]
      summary: Issues a challenge, or checks its answer and an action
      description: A transaction that passes spends the quota of the agent's envelopes.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Verification"}}}}
      responses:
        "200":
          description: A challenge if the request had no answer, and else the verdict.
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/Challenge"}, {$ref: "#/components/schemas/Verdict"}]}
        "400": *invalid
        "403": &forbidden {$ref: "#/components/responses/Forbidden"}
        "404": &notFound {$ref: "#/components/responses/NotFound"}
        default: *problem
  /agent/{did}:
    get:
      operationId: resolveAgent
      tags: [agents]
      summary: An agent's DID document
      parameters: [&did {$ref: "#/components/parameters/did"}]
      responses:
        "200": {description: The document., content: {application/json: {schema: {$ref: "#/components/schemas/DIDDocument"}}}}
        "400": *invalid
        "404": *notFound
        default: *problem
  /agent/score/{did}:
    get:
      operationId: agentScore
      tags: [trust]
      summary: An agent's score, paid for beyond an hourly allowance
      parameters: [*did, &payment {$ref: "#/components/parameters/payment"}]
      responses: &paidScore
        "200": &score {$ref: "#/components/responses/Score"}
        "400": *invalid
        "402": &paymentRequired {$ref: "#/components/responses/PaymentRequired"}
        "404": *notFound
        default: *problem

  /skill/interaction-proof:
    post:
      operationId: submitInteraction
      tags: [trust]
      summary: Records an interaction proof that the caller has signed
      description: With one signature it waits. The other party sends it again with both. A repeat changes nothing.
      security: &writer [{apiKey: ["trust:write"]}, {bearer: ["trust:write"]}]
      requestBody: &signed {required: true, content: {application/json: {schema: &document {$ref: "#/components/schemas/SignedDocument"}}}}
      responses:
        "201": {description: The interaction as it now is., content: {application/json: {schema: {$ref: "#/components/schemas/Interaction"}}}}
        "400": *invalid
        "401": *unauthenticated
        "403": *forbidden
        "404": *notFound
        "409": *conflict
        "422": *wrongSignature
        default: *problem
  /skill/endorse:
    post:
      operationId: endorse
      tags: [trust]
      summary: Records a SkillEndorsementCredential that the caller has signed
      description: The caller must be active, and the evidence a complete interaction of the two. A repeat changes nothing.
      security: *writer
      requestBody: *signed
      responses:
        "201": {description: The endorsement., content: {application/json: {schema: {$ref: "#/components/schemas/Endorsement"}}}}
        "400": *invalid
        "401": *unauthenticated
        "403": *forbidden
        "404": *notFound
        "409": *conflict
        "422": *wrongSignature
        default: *problem
  /skill/trust-score/{did}:
    get:
      operationId: trustScore
      tags: [trust]
      summary: An agent's score and its terms
      parameters: [*did]
      responses: &freeScore {"200": *score, "400": *invalid, "404": *notFound, default: *problem}
  /skill/endorsements/{did}:
    get:
      operationId: endorsementsReceived
      tags: [trust]
      summary: The active endorsements that an agent received, newest first
      parameters: &endorsementParameters
        - *did
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 100}}
        - &after {$ref: "#/components/parameters/after"}
      responses: &endorsements
        "200": {description: A page., content: {application/json: {schema: {$ref: "#/components/schemas/Endorsements"}}}}
        "400": *invalid
        "404": *notFound
        default: *problem
  /skill/endorsements/given/{did}:
    get:
      operationId: endorsementsGiven
      tags: [trust]
      summary: The active endorsements that an agent gave, newest first
      parameters: *endorsementParameters
      responses: *endorsements

  /swarm/graph/{did}:
    get:
      operationId: graph
      tags: [trust]
      summary: The agents within two endorsements of one, in either direction
      parameters: [*did]
      responses:
        "200": {description: The graph., content: {application/json: {schema: {$ref: "#/components/schemas/Graph"}}}}
        "400": *invalid
        "404": *notFound
        default: *problem
  /swarm/stats:
    get:
      operationId: networkStats
      tags: [trust]
      summary: The network in figures
      responses:
        "200": {description: The figures., content: {application/json: {schema: {$ref: "#/components/schemas/NetworkStats"}}}}
        default: *problem
  /swarm/seed:
    post:
      operationId: setSeed
      tags: [trust]
      summary: Makes a registered agent a seed, or changes its terms
      security: [{adminKey: []}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Seed"}}}}
      responses:
        "200": {description: The terms., content: {application/json: {schema: {$ref: "#/components/schemas/Seed"}}}}
        "400": *invalid
        "401": *unauthenticated
        "403": *forbidden
        "404": *notFound
        "409": *conflict
        default: *problem
  /swarm/propagate/{did}:
    get:
      operationId: propagate
      tags: [trust]
      summary: An agent's score, once it reflects every change before this request
      parameters: [*did]
      responses: *freeScore

  /vc/issue:
    post:
      operationId: issueCredential
      tags: [credentials]
      summary: Records a credential or an envelope that the caller has signed
      security: *writer
      parameters: [*payment]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              anyOf:
                - *document
                - type: object
                  required: [credential]
                  properties:
                    credential: &presented {$ref: "#/components/schemas/PresentedDocument"}
                    renews: {type: string, format: uuid, description: The id of the caller's credential that this one renews.}
      responses:
        "200": {description: "It was recorded before, and costs nothing.", content: &credential {application/json: {schema: {$ref: "#/components/schemas/Credential"}}}}
        "201": {description: The credential., headers: {Payment-Response: {$ref: "#/components/headers/receipt"}}, content: *credential}
        "400": *invalid
        "401": *unauthenticated
        "402": *paymentRequired
        "403": *forbidden
        "404": *notFound
        "409": *conflict
        "422": *wrongSignature
        default: *problem
  /vc/verify:
    post:
      operationId: verifyCredential
      tags: [credentials]
      summary: Checks a credential's signature, lifetime and revocation
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [credential], properties: {credential: *presented}}}}
      responses:
        "200": {description: The verdict., content: {application/json: {schema: {$ref: "#/components/schemas/Verdict"}}}}
        "400": *invalid
        default: *problem
  /vc/revocation-list/{issuer_did}:
    get:
      operationId: revocationList
      tags: [credentials]
      summary: An issuer's revoked credentials that have not expired
      parameters: [{name: issuer_did, in: path, required: true, description: An agent or the registry., schema: {type: string}}]
      responses:
        "200": {description: "The list, signed by the registry.", content: {application/json: {schema: *document}}}
        "400": *invalid
        "404": *notFound
        default: *problem

  /vc/ipr/submit:
    post:
      operationId: submitIPR
      tags: [iprs]
      summary: Records an IPR that the caller has signed, and queues it for anchoring
      security: *writer
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/SignedIPR"}}}}
      responses:
        "200": {description: The caller has a record of this output., content: {application/json: {schema: {$ref: "#/components/schemas/Duplicate"}}}}
        "201": {description: It is new., content: {application/json: {schema: {$ref: "#/components/schemas/Accepted"}}}}
        "400": *invalid
        "401": *unauthenticated
        "403": *forbidden
        "422": *wrongSignature
        default: *problem
  /vc/ipr/verify:
    post:
      operationId: verifyIPR
      tags: [iprs]
      summary: Checks that an agent attested an output, from its signature to the chain
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [output_hash]
              properties:
                agent_id: {type: string, description: The agent's DID. Give this or agent_did.}
                agent_did: {type: string}
                output_hash: &hash {$ref: "#/components/schemas/Hash"}
      responses:
        "200": {description: "The verdict, and the record if there is one.", content: {application/json: {schema: {$ref: "#/components/schemas/IPRVerdict"}}}}
        "400": *invalid
        default: *problem
  /vc/ipr/stats:
    get:
      operationId: iprStats
      tags: [iprs]
      summary: All records in figures
      responses:
        "200": {description: The figures., content: {application/json: {schema: {$ref: "#/components/schemas/IPRStats"}}}}
        default: *problem
  /vc/ipr/agent/{did}:
    get:
      operationId: listIPRs
      tags: [iprs]
      summary: An agent's records, newest first
      parameters:
        - *did
        - {name: page, in: query, schema: {type: integer, minimum: 1, default: 1}}
        - &limit {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
      responses:
        "200": {description: A page., content: {application/json: {schema: {$ref: "#/components/schemas/IPRs"}}}}
        "400": *invalid
        "404": *notFound
        default: *problem
  /vc/ipr/{ipr_id}:
    get:
      operationId: getIPR
      tags: [iprs]
      summary: A record, with its anchor and Merkle proof
      parameters: [&iprID {$ref: "#/components/parameters/ipr_id"}]
      responses:
        "200": {description: The record., content: {application/json: {schema: {$ref: "#/components/schemas/IPR"}}}}
        "404": *notFound
        default: *problem
  /vc/ipr/{ipr_id}/status:
    get:
      operationId: checkIPR
      tags: [iprs]
      summary: Holds a stored record against its signature and the chain
      parameters: [*iprID]
      responses:
        "200": {description: What each says., content: {application/json: {schema: {$ref: "#/components/schemas/IPRStatus"}}}}
        "404": *notFound
        default: *problem
  /vc/ipr/{ipr_id}/outcome:
    post:
      operationId: reportOutcome
      tags: [iprs]
      summary: Gives one of the caller's records its one outcome
      security: *writer
      parameters: [*iprID]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [outcome_hash, outcome_correct], properties: {outcome_hash: *hash, outcome_correct: {type: boolean}}}
      responses:
        "200": {description: It is recorded., content: {application/json: {schema: {$ref: "#/components/schemas/OutcomeRecorded"}}}}
        "400": *invalid
        "401": *unauthenticated
        "403": *forbidden
        "404": *notFound
        "409": *conflict
        default: *problem

  /guard/score/{did}:
    get:
      operationId: guardScore
      tags: [trust]
      summary: An agent's score, paid for each time
      parameters: [*did, *payment]
      responses: *paidScore
  /guard/score-free/{did}:
    get:
      operationId: guardGrade
      tags: [trust]
      summary: An agent's grade alone
      parameters: [*did]
      responses:
        "200":
          description: The grade.
          content:
            application/json:
              schema:
                type: object
                required: [did, agent_did, grade]
                properties: {did: &DID {$ref: "#/components/schemas/DID"}, agent_did: *DID, grade: &grade {$ref: "#/components/schemas/Grade"}}
        "400": *invalid
        "404": *notFound
        default: *problem
  /guard/leaderboard:
    get:
      operationId: leaderboard
      tags: [trust]
      summary: The agents that score above 0, best first
      parameters: [{name: by, in: query, schema: {type: string, enum: [score, rooted_score], default: score}}, *limit, *after]
      responses:
        "200": {description: A page., content: {application/json: {schema: {$ref: "#/components/schemas/Leaderboard"}}}}
        "400": *invalid
        default: *problem

components:
  securitySchemes:
    apiKey: {type: apiKey, in: header, name: X-API-Key, description: An agent's API key.}
    bearer: {type: http, scheme: bearer, description: An access token from /oauth2/token.}
    adminKey: {type: apiKey, in: header, name: X-Admin-Key, description: The operator's key.}
    voucher: {type: apiKey, in: header, name: X-API-Key, description: The code of an unspent voucher.}

  parameters:
    did: {name: did, in: path, required: true, description: "The agent's DID, fingerprint or public key.", schema: {type: string}}
    ipr_id: {name: ipr_id, in: path, required: true, schema: &id {type: string, format: uuid}}
    after: {name: after, in: query, description: The `next` of the page before., schema: {type: string}}
    payment: {name: Payment-Signature, in: header, description: "An x402 version 2 payment, where the registry charges.", schema: {type: string}}

  headers:
    receipt: {description: "The x402 settlement, if the request was paid for.", schema: {type: string}}

  responses:
    Score:
      description: The score.
      headers: {Payment-Response: {$ref: "#/components/headers/receipt"}}
      content: {application/json: {schema: {$ref: "#/components/schemas/Score"}}}
    Problem:
      description: "Bad credentials (401), a body too large (413) or not JSON (415), a spent rate (429), or the server's trouble (500, 503)."
      headers: {Retry-After: {description: Seconds to wait., schema: {type: integer}}}
      content: &problemBody {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Invalid: {description: The request can't work as it is., content: *problemBody}
    Unauthenticated: {description: The credentials are missing or no good., content: *problemBody}
    Forbidden: {description: "The caller's identity, scope or state does not allow it.", content: *problemBody}
    NotFound: {description: No such agent or record., content: *problemBody}
    Conflict: {description: It does not fit the present state., content: *problemBody}
    WrongSignature: {description: A signature does not verify., content: *problemBody}
    PaymentRequired:
      description: The request needs a payment, or a new one.
      headers: {Payment-Required: {description: The x402 terms., schema: {type: string}}}
      content: *problemBody

  schemas:
    DID: {type: string, pattern: "^did:moltrust:[0-9a-f]{16}$"}
    Hash: {type: string, pattern: "^sha256:[0-9a-fA-F]{64}$"}
    Hex32: {type: string, pattern: "^0x[0-9a-f]{64}$"}
    Grade: {type: string, enum: [S, A, B, C, D, F]}
    SignedDocument: {type: object, description: "A signed document of the protocol, with every field that it came with."}
    PresentedDocument: {type: [object, string], description: "A signed document, or a string that holds its exact text."}
    Problem:
      type: object
      description: A refusal, by RFC 9457.
      required: [type, title, status, detail, code]
      additionalProperties: true
      properties:
        type: &text {type: string}
        title: *text
        status: &count {type: integer, minimum: 0}
        detail: {type: string, description: What is wrong and what to do.}
        code:
          type: string
          enum: [UNAUTHENTICATED, FORBIDDEN, NOT_FOUND, BAD_USER_INPUT, CONFLICT, LIMIT_EXCEEDED, RATE_LIMITED, PAYMENT_REQUIRED, UNAVAILABLE, INTERNAL]
        reason: {type: string, description: Narrows the code.}
        field: {type: string, description: The input at fault.}
        retryAfter: {type: integer, description: Seconds to wait.}
    Info:
      type: object
      required: [name, version, protocol, protocol_version, did, public_key, verticals, anchor_interval_seconds, capabilities]
      properties:
        name: *text
        version: *text
        protocol: *text
        protocol_version: *text
        did: *DID
        public_key: {type: string, description: "The key that signs tier credentials, violations and revocation lists."}
        verticals: &texts {type: array, items: *text}
        anchor_interval_seconds: &number {type: number}
        capabilities: *texts
        payment: {type: object, description: "The x402 terms of the paid routes, if the registry charges."}

    DIDDocument:
      type: object
      required: ["@context", id, controller, verificationMethod, authentication, assertionMethod]
      properties:
        "@context": *texts
        id: *DID
        controller: *DID
        verificationMethod: &keys {type: array, items: {$ref: "#/components/schemas/VerificationMethod"}}
        deactivatedKey: *keys
        authentication: *texts
        assertionMethod: *texts
        service: {type: array, items: {type: object, properties: {id: *text, type: *text, serviceEndpoint: *text}}}
        created: &time {type: string, format: date-time}
        updated: *time
        deactivated: &flag {type: boolean}
        deactivatedAt: *time
    VerificationMethod:
      type: object
      required: [id, type, controller, publicKeyHex]
      properties: {id: *text, type: *text, controller: *DID, publicKeyHex: *text, deactivatedAt: *time}
    Application:
      type: object
      description: The document's fields may also stand beside `proof`, in place of `did_document`.
      required: [proof]
      additionalProperties: true
      properties:
        did_document: {$ref: "#/components/schemas/DIDDocument"}
        proof: {type: string, description: "The key's signature, in base64, of `exuvia:register:v1:` followed by the voucher's code."}
    Enrolment:
      type: object
      required: [did, fingerprint, public_key, client_id, client_secret]
      properties:
        did: *DID
        fingerprint: *text
        public_key: *text
        client_id: *text
        client_secret: {type: string, description: Shown once. Trade the pair for a token at /oauth2/token.}
    Verification:
      type: object
      description: Without `nonce` and `signature` it asks for a challenge. The fields after `action` need an action.
      required: [did]
      additionalProperties: false
      properties:
        did: *text
        nonce: *text
        signature: {type: string, description: The agent's signature of the nonce's 32 bytes.}
        action:
          type: object
          required: [permission]
          additionalProperties: false
          properties: {permission: *text, vertical: *text, amount: {type: [string, number]}, currency: *text, country: *text, address: *text}
        credential: *presented
        principal: {type: string, description: Accept only an authorization that leads back to this agent.}
        min_score: *number
        min_rooted_score: *number
        min_interactions: {type: integer, default: 1}
    Challenge:
      type: object
      required: [nonce, expires_at]
      properties: {nonce: {type: string, description: 32 bytes in hex. It works once.}, expires_at: *time}
    Verdict:
      type: object
      required: [verified, failed_step, reason, message, warnings, principal]
      properties:
        verified: *flag
        failed_step: {type: [string, "null"], description: "A VerificationStep of the GraphQL schema, in lower case."}
        reason: &optionalText {type: [string, "null"]}
        message: *optionalText
        warnings: *texts
        principal: {type: [string, "null"], description: The DID at the root of the authorization. Check that you trust it.}

    Score:
      type: object
      required: [agent_did, trust_score, grade, breakdown, endorsement_count, unique_verticals, last_computed, cache_ttl_seconds,
        did, withheld, endorser_count, computed_at, cache_valid_until, rooted_score, sybil_flag, state, excluded]
      properties:
        agent_did: *DID
        did: *DID
        trust_score: &points {type: number, minimum: 0, maximum: 100}
        rooted_score: {type: number, description: Trust that flows from seeds. It is far harder to game than trust_score.}
        grade: *grade
        breakdown:
          type: object
          required: [direct_score, propagated_score, cross_vertical_bonus, interaction_bonus, sybil_penalty, computation_method]
          properties:
            direct_score: *number
            propagated_score: *number
            cross_vertical_bonus: *number
            interaction_bonus: *number
            sybil_penalty: *number
            diversity_penalty: *number
            violation_penalty: *number
            seed_floor: *flag
            computation_method: {const: phase2}
        endorsement_count: *count
        endorser_count: *count
        unique_verticals: *count
        sybil_flag: *flag
        state: {type: string, enum: [registered, active, suspended, under_review, deactivated]}
        excluded: {type: boolean, description: A vote has excluded the agent. Its state and its reference score don't show that.}
        withheld: {const: false}
        last_computed: &changed {type: string, format: date-time, description: When the score or one of its terms last changed.}
        computed_at: *changed
        cache_ttl_seconds: *count
        cache_valid_until: *time
    Interaction:
      type: object
      required: [id, hash, evidence_hash, status, interaction_proof]
      properties:
        id: *id
        hash: *hash
        evidence_hash: *hash
        status: {type: string, enum: [pending, complete, expired, void]}
        interaction_proof: *document
    Endorsement:
      type: object
      required: [id, endorser_did, endorsed_did, skill, vertical, confidence, status, issued_at, expires_at]
      properties:
        id: *id
        endorser_did: *DID
        endorsed_did: *DID
        skill: *text
        vertical: *text
        confidence: &share {type: number, minimum: 0, maximum: 1}
        status: &inForce {type: string, enum: [active, expired, revoked]}
        issued_at: {type: string, format: date-time, description: When the registry received it.}
        expires_at: *time
        credential: {type: object, description: "The signed credential, for a party or a full disclosure, with the scope trust:read."}
    Endorsements:
      type: object
      required: [did, agent_did, endorsements, total, next]
      properties:
        did: *DID
        agent_did: *DID
        endorsements: {type: array, items: {$ref: "#/components/schemas/Endorsement"}}
        total: *count
        next: &next {type: [string, "null"], description: Pass it as `after` for the next page.}
    Agent:
      type: object
      required: [did, score, grade, rooted_score, label, base_score]
      properties:
        did: *DID
        score: *points
        grade: *grade
        rooted_score: *points
        label: {type: [string, "null"], description: A seed's name.}
        base_score: {type: [number, "null"], description: The floor of a seed's score.}
        hop: {type: integer, description: "In a graph, its distance from the centre."}
    Leaderboard:
      type: object
      required: [leaderboard, total, next]
      properties: {leaderboard: &agents {type: array, items: {$ref: "#/components/schemas/Agent"}}, total: *count, next: *next}
    Graph:
      type: object
      required: [did, nodes, edges, node_count, edge_count, truncated]
      properties:
        did: *DID
        nodes: *agents
        edges:
          type: array
          items: {type: object, required: [from, to, vertical, confidence], properties: {from: *DID, to: *DID, vertical: *text, confidence: *share}}
        node_count: *count
        edge_count: *count
        truncated: {type: boolean, description: "Whether more than 100 agents or 1,000 endorsements lie within reach."}
    NetworkStats:
      type: object
      required: [total_agents, total_endorsements, total_interactions, avg_trust_score, propagation_depth, seed_agents, top_trusted]
      properties:
        total_agents: *count
        total_endorsements: *count
        total_interactions: *count
        avg_trust_score: *points
        propagation_depth: *count
        seed_agents: *agents
        top_trusted: *agents
    Seed:
      type: object
      required: [did, base_score]
      properties: {did: *text, label: *text, base_score: {type: number, exclusiveMinimum: 0, maximum: 100}}
    Credential:
      type: object
      required: [id, credential_id, hash, type, status, expires_at, credential]
      properties:
        id: *id
        credential_id: {type: string, description: "The document's own id, or else its hash. Revocation lists use it."}
        hash: *hash
        type: *text
        status: *inForce
        expires_at: *time
        credential: *document

    SignedIPR:
      type: object
      required: [schema_version, agent_did, output_hash, output_type, confidence, produced_at, agent_signature]
      additionalProperties: true
      properties:
        schema_version: *text
        agent_did: *DID
        output_hash: *hash
        output_type: &outputType {type: string, enum: [prediction, recommendation, analysis, decision, other]}
        source_hashes: {type: array, items: *hash}
        source_refs: {type: array, items: *text, description: URLs. The registry never fetches them.}
        confidence: *share
        confidence_basis: {type: string, enum: [model_logprob, ensemble_agreement, historical_accuracy, manual]}
        aae_ref: *hash
        produced_at: *time
        agent_signature: {type: string, description: "The agent's signature, in base64url, of all other fields in JCS."}
    Accepted:
      type: object
      required: [ipr_id, accepted, anchor_status, message]
      properties: {ipr_id: *id, accepted: {const: true}, anchor_status: {const: pending}, message: *text}
    Duplicate:
      type: object
      required: [ipr_id, accepted, duplicate, message, existing_anchor_tx]
      properties: {ipr_id: *id, accepted: {const: false}, duplicate: {const: true}, message: *text, existing_anchor_tx: *optionalText}
    IPRs:
      type: object
      required: [agent_did, total, page, limit, records]
      properties:
        agent_did: *DID
        total: *count
        page: *count
        limit: *count
        records:
          type: array
          items:
            type: object
            required: [ipr_id, output_hash, output_type, confidence, produced_at, anchor_status, void]
            properties: &summary
              ipr_id: *id
              output_hash: *hash
              output_type: *outputType
              confidence: *share
              produced_at: *time
              anchor_status: &anchorStatus {type: string, enum: [pending, anchored]}
              void: {type: boolean, description: Whether the key that signed it was reported stolen.}
    IPR:
      type: object
      description: The fields of the anchor are null while it is pending.
      required: [ipr_id, agent_did, output_hash, output_type, confidence, confidence_basis, produced_at, anchor_status, anchor_tx, anchor_block, merkle_proof]
      properties: &record
        <<: *summary
        agent_did: *DID
        confidence_basis: *optionalText
        record: {$ref: "#/components/schemas/SignedIPR"}
        outcome:
          type: object
          required: [outcome_hash, outcome_correct, reported_at, self_reported]
          properties: {outcome_hash: *hash, outcome_correct: *flag, reported_at: *time, self_reported: {const: true}}
        pending_reason: {type: string, description: What the anchor waits for.}
        anchor_tx: *optionalText
        anchor_block: {type: [integer, "null"]}
        anchor:
          type: object
          required: [chain_id, local, sender, tx_hash, block_number, block_time]
          properties:
            chain_id: *count
            local: {type: boolean, description: "Whether it is on the server's own chain, which proves no more than its operator's word."}
            sender: *text
            tx_hash: &hex {$ref: "#/components/schemas/Hex32"}
            block_number: *count
            block_time: *time
        merkle_proof:
          type: [object, "null"]
          required: [root, leaf, proof, leaf_index, leaf_count]
          properties: {root: *hex, leaf: *hex, proof: {type: array, items: *hex}, leaf_index: *count, leaf_count: *count}
    IPRVerdict:
      type: object
      required: [verified]
      properties:
        <<: *record
        verified: *flag
        reason: {type: string, enum: [no_matching_ipr, signature_invalid, key_stolen, anchor_mismatch, anchor_not_confirmed]}
        message: *text
    IPRStatus:
      type: object
      required: [ipr_id, db_status, chain_status, discrepancy]
      properties:
        ipr_id: *id
        db_status: *anchorStatus
        chain_status: {type: string, enum: [confirmed, absent, mismatch, unreachable]}
        discrepancy: *flag
        details: *text
    OutcomeRecorded:
      type: object
      required: [recorded, calibration_updated, self_reported, calibration_score, confidence_inflation]
      properties:
        recorded: {const: true}
        calibration_updated: {type: boolean, description: False for a void record.}
        self_reported: {const: true}
        calibration_score: *share
        confidence_inflation: *flag
    IPRStats:
      type: object
      required: [total_iprs, anchored, pending, failed, unique_agents, avg_confidence]
      properties:
        total_iprs: *count
        anchored: *count
        pending: *count
        failed: {type: integer, description: "Always 0, since an anchor is tried until it works."}
        unique_agents: *count
        avg_confidence: *share
