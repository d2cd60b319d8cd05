-- +goose Up
CREATE TABLE "payments" ("id" uuid NOT NULL, "key" text NOT NULL, "request_hash" bytea NOT NULL, "status" bigint NOT NULL, "reply" bytea NULL, "settlement" bytea NULL, "created_at" timestamptz NOT NULL, PRIMARY KEY ("id"));
CREATE UNIQUE INDEX "payments_key_key" ON "payments" ("key");
CREATE INDEX "payment_created_at" ON "payments" ("created_at");
CREATE TABLE "iprs" ("id" uuid NOT NULL, "document" bytea NOT NULL, "hash" text NOT NULL, "output_hash" text NOT NULL, "output_type" text NOT NULL, "confidence" double precision NOT NULL, "confidence_basis" text NULL, "aae_ref" text NULL, "produced_at" timestamptz NOT NULL, "created_at" timestamptz NOT NULL, "outcome_hash" text NULL, "outcome_correct" boolean NULL, "outcome_at" timestamptz NULL, "voided_at" timestamptz NULL, "agent_id" uuid NOT NULL, "key_id" uuid NOT NULL, PRIMARY KEY ("id"), CONSTRAINT "iprs_agents_agent" FOREIGN KEY ("agent_id") REFERENCES "agents" ("id") ON DELETE NO ACTION, CONSTRAINT "iprs_agent_keys_key" FOREIGN KEY ("key_id") REFERENCES "agent_keys" ("id") ON DELETE NO ACTION);
CREATE UNIQUE INDEX "ipr_agent_id_output_hash" ON "iprs" ("agent_id", "output_hash");
CREATE INDEX "ipr_agent_id_created_at_id" ON "iprs" ("agent_id", "created_at", "id");
CREATE TABLE "batches" ("id" uuid NOT NULL, "root" text NOT NULL, "leaf_count" bigint NOT NULL, "created_at" timestamptz NOT NULL, "reason" text NULL, "chain_id" bigint NULL, "local" boolean NOT NULL DEFAULT false, "sender" text NULL, "tx_hash" text NULL, "block_number" bigint NULL, "block_time" timestamptz NULL, "signed" jsonb NULL, PRIMARY KEY ("id"));
CREATE INDEX "batch_created_at" ON "batches" ("created_at") WHERE ((block_time IS NULL) OR (signed IS NOT NULL));
CREATE TABLE "leaves" ("id" uuid NOT NULL, "kind" character varying NOT NULL, "hash" text NOT NULL, "subject_id" uuid NOT NULL, "sequence" bigint NOT NULL DEFAULT 0, "position" bigint NOT NULL DEFAULT 0, "created_at" timestamptz NOT NULL, "batch_id" uuid NULL, PRIMARY KEY ("id"), CONSTRAINT "leaves_batches_batch" FOREIGN KEY ("batch_id") REFERENCES "batches" ("id") ON DELETE SET NULL);
CREATE UNIQUE INDEX "leaf_hash_kind" ON "leaves" ("hash", "kind");
CREATE INDEX "leaf_subject_id_sequence" ON "leaves" ("subject_id", "sequence");
CREATE INDEX "leaf_batch_id_position" ON "leaves" ("batch_id", "position");
CREATE INDEX "leaf_created_at" ON "leaves" ("created_at") WHERE batch_id IS NULL;

-- What was recorded before there were anchors gets one now.
INSERT INTO leaves (id, kind, hash, subject_id, created_at)
SELECT id, 'CREDENTIAL', hash, id, created_at FROM credentials
UNION ALL SELECT id, 'INTERACTION', hash, id, completed_at FROM interactions WHERE completed_at IS NOT NULL;
