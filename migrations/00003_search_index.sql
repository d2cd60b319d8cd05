-- The search index. All of it derives from the entries of diaries that are not
-- private, and goes when they go.

-- +goose Up

-- A diary's totals, from which BM25 takes its statistics.
CREATE TABLE corpora (
    diary_id  uuid PRIMARY KEY REFERENCES diaries ON DELETE CASCADE,
    documents bigint NOT NULL,
    terms     bigint NOT NULL
);

-- One version of an entry's text. An edit replaces the row.
CREATE TABLE documents (
    entry_id   uuid PRIMARY KEY REFERENCES entries ON DELETE CASCADE,
    diary_id   uuid NOT NULL,
    revision   uuid NOT NULL DEFAULT gen_random_uuid(),
    length     integer NOT NULL,
    digest     bytea NOT NULL,
    speaker    text NOT NULL,
    dated      boolean NOT NULL,
    created_at timestamptz NOT NULL,
    embedded   boolean NOT NULL DEFAULT false
);
CREATE INDEX documents_timeline ON documents (diary_id, created_at, entry_id);
CREATE INDEX documents_digest ON documents (digest);
CREATE INDEX documents_backlog ON documents (diary_id, entry_id) WHERE NOT embedded;

CREATE TABLE postings (
    diary_id  uuid NOT NULL,
    entry_id  uuid NOT NULL REFERENCES documents ON DELETE CASCADE,
    frequency integer NOT NULL,
    length    integer NOT NULL,
    term      text COLLATE "C" NOT NULL,
    PRIMARY KEY (diary_id, term, entry_id) INCLUDE (frequency, length)
);
CREATE INDEX postings_entry ON postings (entry_id);

-- The width of a vector is the model's, so the server makes the HNSW index,
-- chunks_nearest, when it adopts a model.
CREATE TABLE chunks (
    diary_id   uuid NOT NULL,
    entry_id   uuid NOT NULL REFERENCES documents ON DELETE CASCADE,
    start_byte integer NOT NULL,
    end_byte   integer NOT NULL,
    embedding  halfvec NOT NULL,
    PRIMARY KEY (entry_id, start_byte, end_byte)
);
CREATE INDEX chunks_diary ON chunks (diary_id);

INSERT INTO settings (id, value) VALUES ('embedding_model', '');
