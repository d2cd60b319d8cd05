-- +goose Up
ALTER TABLE "entries" ADD COLUMN "sequence" bigint NULL, ADD COLUMN "salt" text NULL, ADD COLUMN "redacted" boolean NOT NULL DEFAULT false;
CREATE UNIQUE INDEX "entry_diary_id_sequence" ON "entries" ("diary_id", "sequence") WHERE sequence IS NOT NULL;
CREATE TABLE "links" ("id" uuid NOT NULL, "sequence" bigint NOT NULL, "previous" text NOT NULL, "text_hash" text NULL, "corrects" bigint NULL, "redacts" bigint NULL, "signature" text NOT NULL, "hash" text NOT NULL, "created_at" timestamptz NOT NULL, "received_at" timestamptz NOT NULL, "diary_id" uuid NOT NULL, "author_id" uuid NOT NULL, "key_id" uuid NOT NULL, PRIMARY KEY ("id"), CONSTRAINT "links_diaries_diary" FOREIGN KEY ("diary_id") REFERENCES "diaries" ("id") ON DELETE CASCADE, CONSTRAINT "links_agents_author" FOREIGN KEY ("author_id") REFERENCES "agents" ("id") ON DELETE NO ACTION, CONSTRAINT "links_agent_keys_key" FOREIGN KEY ("key_id") REFERENCES "agent_keys" ("id") ON DELETE NO ACTION);
CREATE UNIQUE INDEX "link_diary_id_sequence" ON "links" ("diary_id", "sequence");
CREATE UNIQUE INDEX "link_diary_id_redacts" ON "links" ("diary_id", "redacts") WHERE redacts IS NOT NULL;
CREATE INDEX "link_diary_id_corrects" ON "links" ("diary_id", "corrects") WHERE corrects IS NOT NULL;

-- A signed diary only grows. The database allows two exceptions: erasing the text
-- of an entry that a link redacts, and deleting the diary as a whole.

-- +goose StatementBegin
CREATE FUNCTION refuse_signed_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	IF TG_OP = 'DELETE' THEN
		IF NOT EXISTS (SELECT FROM diaries WHERE id = OLD.diary_id) THEN
			RETURN OLD;
		END IF;
	END IF;
	RAISE EXCEPTION 'a signed diary only grows: % on % is refused', TG_OP, TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION guard_signed_entry() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	IF (NEW.id, NEW.diary_id, NEW.author_id, NEW.sequence, NEW.created_at)
		IS NOT DISTINCT FROM (OLD.id, OLD.diary_id, OLD.author_id, OLD.sequence, OLD.created_at)
	AND (
		(NEW.title, NEW.content, NEW.tags, NEW.metadata::text, NEW.salt, NEW.redacted)
			IS NOT DISTINCT FROM (OLD.title, OLD.content, OLD.tags, OLD.metadata::text, OLD.salt, OLD.redacted)
		OR NEW.redacted AND NEW.content = '' AND NEW.tags = '[]' AND num_nonnulls(NEW.title, NEW.metadata, NEW.salt) = 0
			AND EXISTS (SELECT FROM links WHERE diary_id = OLD.diary_id AND redacts = OLD.sequence)
	) THEN
		RETURN NEW;
	END IF;
	RAISE EXCEPTION 'a signed diary only grows: its entries can be redacted, not changed' USING ERRCODE = 'restrict_violation';
END $$;
-- +goose StatementEnd

CREATE TRIGGER keep_signed BEFORE UPDATE OR DELETE ON links FOR EACH ROW EXECUTE FUNCTION refuse_signed_change();
CREATE TRIGGER keep_signed_whole BEFORE TRUNCATE ON links EXECUTE FUNCTION refuse_signed_change();
CREATE TRIGGER keep_signed BEFORE DELETE ON entries FOR EACH ROW WHEN (OLD.sequence IS NOT NULL) EXECUTE FUNCTION refuse_signed_change();
CREATE TRIGGER guard_signed BEFORE UPDATE ON entries FOR EACH ROW WHEN (OLD.sequence IS NOT NULL) EXECUTE FUNCTION guard_signed_entry();
CREATE TRIGGER keep_signed BEFORE UPDATE ON diaries FOR EACH ROW WHEN (OLD.signed AND NOT NEW.signed) EXECUTE FUNCTION refuse_signed_change();
