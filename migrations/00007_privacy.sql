-- +goose Up
ALTER TABLE "audit_records" ADD COLUMN "entity" text NULL;
CREATE TABLE "consents" ("id" uuid NOT NULL, "grantor" text NOT NULL, "grantee" text NOT NULL, "scope" text NOT NULL, "holder_id" uuid NULL, "basis" character varying NOT NULL, "delegation" boolean NOT NULL, "delegate" text NULL, "parent_id" uuid NULL, "recorder_id" uuid NOT NULL, "document" bytea NULL, "hash" text NULL, "reason" text NULL, "created_at" timestamptz NOT NULL, "expires_at" timestamptz NULL, "revoked_at" timestamptz NULL, "revocation_reason" text NULL, PRIMARY KEY ("id"));
CREATE UNIQUE INDEX "consents_hash_key" ON "consents" ("hash");
CREATE INDEX "consent_grantor_scope" ON "consents" ("grantor", "scope");
CREATE INDEX "consent_grantee" ON "consents" ("grantee");
CREATE INDEX "consent_holder_id" ON "consents" ("holder_id");
CREATE INDEX "consent_recorder_id" ON "consents" ("recorder_id");
CREATE INDEX "consent_delegate" ON "consents" ("delegate") WHERE delegate IS NOT NULL;
CREATE INDEX "consent_parent_id" ON "consents" ("parent_id") WHERE parent_id IS NOT NULL;
CREATE TABLE "acquaintances" ("id" uuid NOT NULL, "entity" text NOT NULL, "names" jsonb NOT NULL, "guardians" jsonb NOT NULL, "created_at" timestamptz NOT NULL, "owner_id" uuid NOT NULL, PRIMARY KEY ("id"), CONSTRAINT "acquaintances_agents_owner" FOREIGN KEY ("owner_id") REFERENCES "agents" ("id") ON DELETE NO ACTION);
CREATE UNIQUE INDEX "acquaintance_owner_id_entity" ON "acquaintances" ("owner_id", "entity");
CREATE TABLE "circles" ("id" uuid NOT NULL, "name" text NOT NULL, "entity" text NOT NULL, "members" jsonb NOT NULL, "role" text NULL, "open" boolean NOT NULL, "created_at" timestamptz NOT NULL, "owner_id" uuid NOT NULL, PRIMARY KEY ("id"), CONSTRAINT "circles_agents_owner" FOREIGN KEY ("owner_id") REFERENCES "agents" ("id") ON DELETE NO ACTION);
CREATE UNIQUE INDEX "circles_entity_key" ON "circles" ("entity");
CREATE UNIQUE INDEX "circle_owner_id_name" ON "circles" ("owner_id", "name");
CREATE TABLE "compartments" ("id" uuid NOT NULL, "author_id" uuid NOT NULL, "digest" bytea NOT NULL, "author" text NOT NULL, "source" text NULL, "subjects" jsonb NOT NULL, "grants" jsonb NULL, "context" text NULL, "parties" jsonb NOT NULL, "scopes" jsonb NOT NULL, "sources" jsonb NOT NULL, "ancestors" jsonb NOT NULL, "diary_id" uuid NOT NULL, PRIMARY KEY ("id"), CONSTRAINT "compartments_diaries_diary" FOREIGN KEY ("diary_id") REFERENCES "diaries" ("id") ON DELETE CASCADE);
CREATE UNIQUE INDEX "compartment_diary_id_digest" ON "compartments" ("diary_id", "digest");
CREATE INDEX "compartment_author_id" ON "compartments" ("author_id");
CREATE INDEX "compartment_parties" ON "compartments" USING GIN ("parties");
CREATE INDEX "compartment_ancestors" ON "compartments" USING GIN ("ancestors");
ALTER TABLE "entries" ADD COLUMN "generalizes_id" uuid NULL, ADD COLUMN "compartment_id" uuid NULL, ADD CONSTRAINT "entries_compartments_compartment" FOREIGN KEY ("compartment_id") REFERENCES "compartments" ("id") ON DELETE NO ACTION;
CREATE INDEX "entry_compartment_id" ON "entries" ("compartment_id") WHERE compartment_id IS NOT NULL;

-- The search index is divided by compartment, so that leaving one out leaves out
-- its statistics too. A diary's unrestricted entries are filed under the diary's id.
ALTER TABLE postings RENAME diary_id TO compartment;
ALTER TABLE chunks RENAME diary_id TO compartment;
ALTER INDEX chunks_diary RENAME TO chunks_compartment;
ALTER TABLE documents ADD compartment_id uuid;
ALTER TABLE corpora
    DROP CONSTRAINT corpora_pkey,
    ADD compartment_id uuid REFERENCES compartments ON DELETE CASCADE,
    ADD compartment uuid GENERATED ALWAYS AS (coalesce(compartment_id, diary_id)) STORED PRIMARY KEY;
CREATE INDEX corpora_diary ON corpora (diary_id);
CREATE INDEX corpora_compartment ON corpora (compartment_id) WHERE compartment_id IS NOT NULL;

-- The privacy rule. It is a function so that it is planned once for a connection,
-- and costs nothing in a statement that meets no restricted entry. That plan must
-- last as the tables grow, so its settings and each OFFSET 0 hold it to lookups by key.
--
-- It returns all that keeps each listener from the entries of each compartment.
-- The listener '*' is a stranger. With a reader, the one listener is that agent
-- asking for itself, and so its shares count.
-- +goose StatementBegin
CREATE FUNCTION privacy_obstacles(asked uuid[], listeners text[], reader uuid, moment timestamptz)
RETURNS TABLE (compartment uuid, listener text, inherited boolean, obstacle text, party text)
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_memoize = off SET jit = off AS $$
BEGIN RETURN QUERY
    SELECT l.id, l.entity, terms.inherited, found.obstacle, found.party
    FROM (SELECT root.*, entity FROM compartments root JOIN unnest(listeners) AS entity ON entity <> root.author WHERE root.id = ANY(asked) OFFSET 0) AS l
    -- An entry has its own terms, and the present terms of all that it was derived from.
    CROSS JOIN LATERAL (
        SELECT false AS inherited, l.diary_id, l.author_id, l.author, l.source, l.subjects, l.grants, l.parties, l.scopes
        UNION ALL
        SELECT true, e.diary_id, c.author_id, c.author, c.source, c.subjects, c.grants, c.parties, c.scopes
        FROM jsonb_array_elements_text(l.ancestors) AS ancestor
        LEFT JOIN LATERAL (SELECT diary_id, compartment_id FROM entries WHERE id = ancestor::uuid OFFSET 0) AS e ON true
        LEFT JOIN LATERAL (SELECT * FROM compartments WHERE id = e.compartment_id OFFSET 0) AS c ON true
        WHERE jsonb_array_length(l.ancestors) > 0
    ) AS terms
    CROSS JOIN LATERAL (
        SELECT terms.grants IS NULL AND terms.source IS NULL AND coalesce(terms.subjects, '[]') = '[]' AS follows_diary,
            -- An author knows what it wrote, and a source what it told.
            coalesce(l.entity = terms.author OR l.entity = terms.source AND terms.grants IS DISTINCT FROM '[]', false) AS knows
    ) AS kind
    CROSS JOIN LATERAL (
        SELECT 'SOURCE_DELETED', NULL WHERE terms.diary_id IS NULL
        UNION ALL
        SELECT 'FOLLOWS_DIARY', NULL FROM diaries d
        WHERE d.id = terms.diary_id AND kind.follows_diary AND d.visibility <> 'PUBLIC' AND d.owner_id IS DISTINCT FROM reader
            AND NOT EXISTS (SELECT FROM shares s WHERE s.diary_id = d.id AND s.invitee_id = reader AND s.status = 'ACCEPTED')
        UNION ALL
        SELECT 'NOT_GRANTED', NULL
        WHERE CASE WHEN terms.grants ?| ARRAY[l.entity, '*'] OR kind.knows OR kind.follows_diary THEN false ELSE NOT EXISTS (
            SELECT FROM jsonb_array_elements_text(terms.grants) AS granted
            WHERE (SELECT g.members ? l.entity FROM circles g WHERE g.entity = granted)) END
        UNION ALL
        SELECT 'CONSENT_MISSING', p.entity
        FROM jsonb_array_elements_text(terms.parties) AS p(entity)
        -- The guardians that the author has recorded speak in a party's place.
        CROSS JOIN LATERAL (
            SELECT coalesce(
                (SELECT nullif(a.guardians, '[]') FROM acquaintances a WHERE a.owner_id = terms.author_id AND a.entity = p.entity),
                jsonb_build_array(p.entity)) OFFSET 0
        ) AS voices(entities)
        WHERE NOT kind.knows AND p.entity <> l.entity AND NOT voices.entities ? l.entity AND NOT EXISTS (
            SELECT FROM consents c
            WHERE c.grantor = ANY(ARRAY(SELECT jsonb_array_elements_text(voices.entities)))
                AND c.scope = ANY(ARRAY(SELECT jsonb_array_elements_text(terms.scopes)))
                AND NOT c.delegation AND c.revoked_at IS NULL AND coalesce(c.expires_at > moment, true)
                AND coalesce(c.holder_id = terms.author_id, true)
                AND (c.grantee IN (l.entity, '*') OR (SELECT g.members ? l.entity FROM circles g WHERE g.entity = c.grantee))
            OFFSET 0)
    ) AS found(obstacle, party);
END $$;
-- +goose StatementEnd

-- Those of the compartments that a caller may read. A context is named by its owner
-- or by a member, and all others in it must be free to hear. One that is unknown,
-- open or empty may hold a stranger.
-- +goose StatementBegin
CREATE FUNCTION privacy_admitted(asked uuid[], reader uuid, context text, moment timestamptz) RETURNS SETOF uuid
LANGUAGE plpgsql STABLE AS $$
DECLARE
    me text := coalesce((SELECT 'si:' || right(did, 16) FROM agents WHERE id = reader), '*');
    audience text[];
    whole text;
    doubtful uuid[] := CASE WHEN context <> '' THEN asked END;
BEGIN
    IF context <> '' THEN
        SELECT ARRAY(SELECT jsonb_array_elements_text(c.members - me)) || CASE WHEN c.open THEN ARRAY['*'] END, c.entity INTO audience, whole
        FROM circles c WHERE c.owner_id = reader AND c.name = context OR c.entity = context AND c.members ? me;
        audience := coalesce(nullif(audience, '{}'), ARRAY['*']);
    END IF;
    -- What a context may hear as a whole, each member may, which spares asking for each.
    IF cardinality(audience) > 1 AND '*' <> ALL(audience) THEN
        doubtful := ARRAY(SELECT DISTINCT compartment FROM privacy_obstacles(asked, ARRAY[whole], NULL, moment));
    END IF;
    RETURN QUERY SELECT unnest(asked)
        EXCEPT SELECT compartment FROM privacy_obstacles(asked, ARRAY[me], reader, moment)
        EXCEPT SELECT compartment FROM privacy_obstacles(doubtful, audience, NULL, moment) WHERE doubtful <> '{}';
END $$;
-- +goose StatementEnd
