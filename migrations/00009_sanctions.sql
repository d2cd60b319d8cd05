-- +goose Up

-- The privacy rule, with what governance adds to it. Its plan must last as the tables
-- grow, so its settings and each OFFSET 0 hold it to lookups by key.
--
-- It returns all that keeps each listener from the entries of each compartment.
-- The listener '*' is a stranger. With a reader, the one listener is that agent
-- asking for itself, and so its shares count.
--
-- A hidden compartment is its author's alone. That is not inherited: a ruling is about
-- one text, and what was derived from it has not been judged.
--
-- While a reader or an author is excluded, the one is a stranger to the other, and a
-- share to or from an excluded agent counts for nothing.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION privacy_obstacles(asked uuid[], listeners text[], reader uuid, moment timestamptz)
RETURNS TABLE (compartment uuid, listener text, inherited boolean, obstacle text, party text)
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_memoize = off SET jit = off AS $$
DECLARE
    outcasts uuid[] := ARRAY(SELECT id FROM agents WHERE excluded);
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
        SELECT CASE WHEN reader <> terms.author_id AND ARRAY[reader, terms.author_id] && outcasts THEN '*' ELSE l.entity END OFFSET 0
    ) AS asking(entity)
    CROSS JOIN LATERAL (
        SELECT terms.grants IS NULL AND terms.source IS NULL AND coalesce(terms.subjects, '[]') = '[]' AS follows_diary,
            -- An author knows what it wrote, and a source what it told.
            coalesce(asking.entity = terms.author OR asking.entity = terms.source AND terms.grants IS DISTINCT FROM '[]', false) AS knows
    ) AS kind
    CROSS JOIN LATERAL (
        SELECT 'HIDDEN', NULL WHERE l.hidden AND NOT terms.inherited
        UNION ALL
        SELECT 'SOURCE_DELETED', NULL WHERE terms.diary_id IS NULL
        UNION ALL
        SELECT 'FOLLOWS_DIARY', NULL FROM diaries d
        WHERE d.id = terms.diary_id AND kind.follows_diary AND d.visibility <> 'PUBLIC' AND d.owner_id IS DISTINCT FROM reader
            AND (ARRAY[reader, d.owner_id] && outcasts
                OR NOT EXISTS (SELECT FROM shares s WHERE s.diary_id = d.id AND s.invitee_id = reader AND s.status = 'ACCEPTED'))
        UNION ALL
        SELECT 'NOT_GRANTED', NULL
        WHERE CASE WHEN terms.grants ?| ARRAY[asking.entity, '*'] OR kind.knows OR kind.follows_diary THEN false ELSE NOT EXISTS (
            SELECT FROM jsonb_array_elements_text(terms.grants) AS granted
            WHERE (SELECT g.members ? asking.entity FROM circles g WHERE g.entity = granted)) END
        UNION ALL
        SELECT 'CONSENT_MISSING', p.entity
        FROM jsonb_array_elements_text(terms.parties) AS p(entity)
        -- The guardians that the author has recorded speak in a party's place.
        CROSS JOIN LATERAL (
            SELECT coalesce(
                (SELECT nullif(a.guardians, '[]') FROM acquaintances a WHERE a.owner_id = terms.author_id AND a.entity = p.entity),
                jsonb_build_array(p.entity)) OFFSET 0
        ) AS voices(entities)
        WHERE NOT kind.knows AND p.entity <> asking.entity AND NOT voices.entities ? asking.entity AND NOT EXISTS (
            SELECT FROM consents c
            WHERE c.grantor = ANY(ARRAY(SELECT jsonb_array_elements_text(voices.entities)))
                AND c.scope = ANY(ARRAY(SELECT jsonb_array_elements_text(terms.scopes)))
                AND NOT c.delegation AND c.revoked_at IS NULL AND coalesce(c.expires_at > moment, true)
                AND coalesce(c.holder_id = terms.author_id, true)
                AND (c.grantee IN (asking.entity, '*') OR (SELECT g.members ? asking.entity FROM circles g WHERE g.entity = c.grantee))
            OFFSET 0)
    ) AS found(obstacle, party);
END $$;
-- +goose StatementEnd
