-- A second copy of each table that decides something and is no part of the journal. ovend writes both, so an edit of one shows.

CREATE TABLE job_contents_copy (job_id TEXT NOT NULL, content_key TEXT NOT NULL, PRIMARY KEY (job_id, content_key)) WITHOUT ROWID;
INSERT INTO job_contents_copy SELECT * FROM job_contents;

CREATE TABLE requests_copy (key TEXT NOT NULL PRIMARY KEY) WITHOUT ROWID;
INSERT INTO requests_copy SELECT * FROM requests;

CREATE TABLE sessions_copy (key TEXT NOT NULL PRIMARY KEY) WITHOUT ROWID;
INSERT INTO sessions_copy SELECT * FROM sessions;

CREATE TABLE status_dates_copy (oven TEXT NOT NULL PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO status_dates_copy SELECT * FROM status_dates;

CREATE TABLE archives_copy (
    id INTEGER PRIMARY KEY,
    made_at INTEGER NOT NULL,
    until INTEGER NOT NULL,
    path TEXT,
    last_journal_id INTEGER NOT NULL,
    last_message_id INTEGER NOT NULL,
    last_batch_number INTEGER NOT NULL,
    moved_entries INTEGER NOT NULL
);
INSERT INTO archives_copy SELECT * FROM archives;

CREATE TABLE archived_copy (
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    record TEXT NOT NULL,
    archive_id INTEGER NOT NULL,
    PRIMARY KEY (kind, id)
) WITHOUT ROWID;
INSERT INTO archived_copy SELECT * FROM archived;

-- With the message itself, which is published as it is stored.
CREATE TABLE outbox_copy (
    message_id INTEGER PRIMARY KEY,
    is_urgent INTEGER NOT NULL,
    at INTEGER NOT NULL,
    topic TEXT NOT NULL,
    payload TEXT NOT NULL
);
INSERT INTO outbox_copy SELECT message_id, is_urgent, at, topic, payload FROM outbox JOIN messages ON id = message_id;

-- One row: where each numbered table ends, so that a number cannot recur because the last rows were deleted.
CREATE TABLE last_written (
    journal_id INTEGER NOT NULL,
    message_id INTEGER NOT NULL,
    batch_number INTEGER NOT NULL,
    plan_id INTEGER NOT NULL,
    plan_digest INTEGER,
    lost_entries INTEGER NOT NULL
);
INSERT INTO last_written
SELECT max(coalesce(max(last_journal_id), 0), (SELECT coalesce(max(id), 0) FROM journal)),
       max(coalesce(max(last_message_id), 0), (SELECT coalesce(max(id), 0) FROM messages)),
       max(coalesce(max(last_batch_number), 0), (SELECT coalesce(max(number), 0) FROM batches)),
       (SELECT coalesce(max(id), 0) FROM plans),
       NULL,
       0
FROM archives;

-- The journal's last entry for each row of the present state. The daemon's check at its start fills it.
CREATE TABLE live_entries (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    entry INTEGER NOT NULL,
    PRIMARY KEY (kind, key)
) WITHOUT ROWID;

-- New columns are nullable or default to 0, as a journal entry that lacks the member reads.
ALTER TABLE jobs ADD COLUMN in_oven TEXT;
ALTER TABLE jobs ADD COLUMN refused_update TEXT;
ALTER TABLE ovens ADD COLUMN last_outcome TEXT;
ALTER TABLE ovens ADD COLUMN clock_ahead_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN taken_out TEXT; -- a JSON array of ids
ALTER TABLE batches ADD COLUMN handling_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN may_have_run INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN burn_phase TEXT;
ALTER TABLE batches ADD COLUMN burn_since INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN burn_counted_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN burn_assumed_ms INTEGER NOT NULL DEFAULT 0;

DROP VIEW audit_batch_jobs;
CREATE VIEW audit_batch_jobs AS
SELECT batch_id,
       job_id,
       EXISTS (SELECT 1 FROM batches, json_each(batches.left_out) WHERE batches.id = batch_id AND json_each.value = job_id) AS left_out,
       EXISTS (SELECT 1 FROM batches, json_each(batches.taken_out) WHERE batches.id = batch_id AND json_each.value = job_id) AS taken_out
FROM batch_jobs;
