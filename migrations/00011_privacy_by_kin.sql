-- +goose Up

-- The privacy rule. It is a function so that it is planned once for a connection,
-- and costs nothing in a statement that meets no restricted entry. That plan must
-- last as the tables grow, so its settings and each OFFSET 0 hold it to lookups by key.
--
-- It returns all that keeps each listener from the entries of each compartment.
-- The listener '*' is a stranger. With a reader, the one listener is that agent
-- asking for itself, and so its shares count.
--
-- A consent that names one entry gives it a compartment of its own. Compartments that
-- differ in nothing else are kin, and are judged together.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION privacy_obstacles(asked uuid[], listeners text[], reader uuid, moment timestamptz)
RETURNS TABLE (compartment uuid, listener text, inherited boolean, obstacle text, party text)
LANGUAGE plpgsql STABLE
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_sort = off SET enable_memoize = off SET jit = off AS $$
DECLARE
    outcasts uuid[] := ARRAY(SELECT id FROM agents WHERE excluded);
BEGIN RETURN QUERY
    SELECT unnest(found.barred), l.entity, terms.inherited, found.obstacle, found.party
    FROM (
        SELECT kin.*, common.scopes, entity
        FROM (
            SELECT diary_id, author_id, author, source, subjects, grants, parties, ancestors, hidden, array_agg(id) AS ids, array_agg(scopes) AS all_scopes
            FROM compartments WHERE id = ANY(asked) AND author <> ANY(listeners)
            GROUP BY diary_id, author_id, author, source, subjects, grants, context, parties, ancestors, hidden
        ) AS kin
        -- Kin share all their scopes but an entry's id.
        CROSS JOIN LATERAL (
            SELECT ARRAY(SELECT scope FROM jsonb_array_elements_text(all_scopes[1]) AS scope WHERE scope = '*' OR scope LIKE '%:%') OFFSET 0
        ) AS common(scopes)
        JOIN unnest(listeners) AS entity ON entity <> kin.author OFFSET 0
    ) AS l
    -- An entry has its own terms, and the present terms of all that it was derived from.
    CROSS JOIN LATERAL (
        SELECT false AS inherited, l.diary_id, l.author_id, l.author, l.source, l.subjects, l.grants, l.parties, l.scopes
        UNION ALL
        SELECT true, e.diary_id, c.author_id, c.author, c.source, c.subjects, c.grants, c.parties, ARRAY(SELECT jsonb_array_elements_text(c.scopes))
        FROM jsonb_array_elements_text(l.ancestors) AS ancestor
        LEFT JOIN LATERAL (SELECT diary_id, compartment_id FROM entries WHERE id = ancestor::uuid OFFSET 0) AS e ON true
        LEFT JOIN LATERAL (SELECT * FROM compartments WHERE id = e.compartment_id OFFSET 0) AS c ON true
        WHERE jsonb_array_length(l.ancestors) > 0
    ) AS terms
    -- While a reader or an author is excluded, the one is a stranger to the other.
    CROSS JOIN LATERAL (
        SELECT CASE WHEN reader <> terms.author_id AND ARRAY[reader, terms.author_id] && outcasts THEN '*' ELSE l.entity END OFFSET 0
    ) AS asking(entity)
    CROSS JOIN LATERAL (
        SELECT terms.grants IS NULL AND terms.source IS NULL AND coalesce(terms.subjects, '[]') = '[]' AS follows_diary,
            -- An author knows what it wrote, and a source what it told.
            coalesce(asking.entity = terms.author OR asking.entity = terms.source AND terms.grants IS DISTINCT FROM '[]', false) AS knows
    ) AS kind
    CROSS JOIN LATERAL (
        -- Hiding is about one text, and not what was derived from it.
        SELECT 'HIDDEN', NULL, l.ids WHERE l.hidden AND NOT terms.inherited
        UNION ALL
        SELECT 'SOURCE_DELETED', NULL, l.ids WHERE terms.diary_id IS NULL
        UNION ALL
        SELECT 'FOLLOWS_DIARY', NULL, l.ids FROM diaries d
        WHERE d.id = terms.diary_id AND kind.follows_diary AND d.visibility <> 'PUBLIC' AND d.owner_id IS DISTINCT FROM reader
            AND (ARRAY[reader, d.owner_id] && outcasts
                OR NOT EXISTS (SELECT FROM shares s WHERE s.diary_id = d.id AND s.invitee_id = reader AND s.status = 'ACCEPTED'))
        UNION ALL
        SELECT 'NOT_GRANTED', NULL, l.ids
        WHERE CASE WHEN terms.grants ?| ARRAY[asking.entity, '*'] OR kind.knows OR kind.follows_diary THEN false ELSE NOT EXISTS (
            SELECT FROM jsonb_array_elements_text(terms.grants) AS granted
            WHERE (SELECT g.members ? asking.entity FROM circles g WHERE g.entity = granted)) END
        UNION ALL
        SELECT 'CONSENT_MISSING', p.entity,
            ARRAY(SELECT id FROM unnest(l.ids, own.scopes) AS member(id, scope) WHERE scope IS NULL OR NOT given.scopes ? scope)
        FROM jsonb_array_elements_text(terms.parties) AS p(entity)
        -- The guardians that the author has recorded speak in a party's place.
        CROSS JOIN LATERAL (
            SELECT coalesce(
                (SELECT nullif(a.guardians, '[]') FROM acquaintances a WHERE a.owner_id = terms.author_id AND a.entity = p.entity),
                jsonb_build_array(p.entity)) OFFSET 0
        ) AS voices(entities)
        -- The entry that each of the kin is for, or NULL. A consent for it does not cover what it was derived from.
        CROSS JOIN LATERAL (
            SELECT ARRAY(SELECT (scopes - l.scopes) ->> 0 FROM unnest(l.all_scopes) AS scopes WHERE NOT terms.inherited) OFFSET 0
        ) AS own(scopes)
        -- The scopes that have consent are an object's keys, which unlike a list are found by halving.
        CROSS JOIN LATERAL (
            SELECT coalesce(jsonb_object_agg(c.scope, true), '{}') FROM consents c
            WHERE c.grantor = ANY(ARRAY(SELECT jsonb_array_elements_text(voices.entities))) AND c.scope = ANY(terms.scopes || own.scopes)
                AND NOT c.delegation AND c.revoked_at IS NULL AND coalesce(c.expires_at > moment, true)
                AND coalesce(c.holder_id = terms.author_id, true)
                AND (c.grantee IN (asking.entity, '*') OR (SELECT g.members ? asking.entity FROM circles g WHERE g.entity = c.grantee))
        ) AS given(scopes)
        WHERE NOT kind.knows AND p.entity <> asking.entity AND NOT voices.entities ? asking.entity AND NOT given.scopes ?| terms.scopes
    ) AS found(obstacle, party, barred);
END $$;
-- +goose StatementEnd
