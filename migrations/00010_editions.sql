-- A replica keeps copies of the search index in memory. These numbers tell it
-- whether a copy is current, and what it lacks.

-- +goose Up

-- A diary without a row is at edition 0.
CREATE TABLE editions (
    diary_id uuid PRIMARY KEY REFERENCES diaries ON DELETE CASCADE,
    number   bigint NOT NULL,
    -- The last edition that took a document away.
    removal  bigint NOT NULL
);

-- The edition that last changed the document, its postings or its chunks.
ALTER TABLE documents ADD edition bigint NOT NULL DEFAULT 0;
CREATE INDEX documents_edition ON documents (diary_id, edition);

-- Every change to a diary's index calls this. The row stays locked until the commit,
-- so editions commit in order. They follow the clock, so that no number is used
-- again after a failover has lost some.
-- +goose StatementBegin
CREATE FUNCTION next_edition(diary uuid, removes boolean) RETURNS bigint LANGUAGE sql AS $$
    INSERT INTO editions AS e SELECT diary, micros, CASE WHEN removes THEN micros ELSE 0 END
    FROM (SELECT (extract(epoch FROM clock_timestamp()) * 1e6)::bigint) AS clock(micros)
    ON CONFLICT (diary_id) DO UPDATE SET
        number = greatest(e.number + 1, excluded.number),
        removal = CASE WHEN removes THEN greatest(e.number + 1, excluded.number) ELSE e.removal END
    RETURNING number
$$;
-- +goose StatementEnd
