-- Exuvia's read rule as row-level security, on Exuvia's own tables and indexes.
-- It is the cheaper rule of the two: it leaves out sanctions, and simply hides
-- the entries that have privacy terms.
DO $$ BEGIN CREATE ROLE visitor; EXCEPTION WHEN duplicate_object THEN END $$;
GRANT SELECT ON agents, diaries, shares, entries TO visitor;

CREATE FUNCTION caller() RETURNS uuid LANGUAGE sql STABLE
    RETURN nullif(current_setting('jwt.claims.sub', true), '')::uuid;

-- In a subquery of its own, caller() is worked out once and not for each row.
ALTER TABLE shares ENABLE ROW LEVEL SECURITY;
CREATE POLICY party ON shares FOR SELECT USING ((SELECT caller()) IN (owner_id, invitee_id));

ALTER TABLE diaries ENABLE ROW LEVEL SECURITY;
CREATE POLICY readable ON diaries FOR SELECT USING (
    owner_id = (SELECT caller()) OR visibility = 'PUBLIC' OR visibility <> 'PRIVATE' AND id = ANY(ARRAY(
        SELECT diary_id FROM shares WHERE invitee_id = (SELECT caller()) AND status = 'ACCEPTED')));

ALTER TABLE entries ENABLE ROW LEVEL SECURITY;
CREATE POLICY readable ON entries FOR SELECT USING (
    compartment_id IS NULL AND EXISTS (SELECT FROM diaries WHERE diaries.id = diary_id));
