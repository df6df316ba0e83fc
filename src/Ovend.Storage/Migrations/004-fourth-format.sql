-- The seal.

-- One hash chain through the rows of journal, messages and sealed_later. A column that is added to one of those must be nullable, with no
-- default, or the older seals would no longer hold.
CREATE TABLE seals (
    link INTEGER PRIMARY KEY,
    source TEXT NOT NULL, -- the row's table
    id INTEGER NOT NULL,
    seal BLOB NOT NULL,
    moved_digest BLOB -- the row's digest, once the row is in another file
);
CREATE INDEX seals_by_row ON seals (source, id) WHERE moved_digest IS NULL;

-- One row, if the entries up to last_entry were written without seals, and sealed only at this instant.
CREATE TABLE sealed_later (
    id INTEGER PRIMARY KEY,
    at INTEGER NOT NULL,
    last_entry INTEGER NOT NULL
);

-- Who asked.
-- The name of the token that the message came with. Unlike asked_by, no sender can choose it.
ALTER TABLE journal ADD COLUMN signed_in_as TEXT;

DROP VIEW audit_history;
CREATE VIEW audit_history AS
SELECT id,
       strftime('%Y-%m-%dT%H:%M:%fZ', at / 1000.0, 'unixepoch') AS at,
       kind,
       subject,
       cause AS event,
       json_extract(record, '$.state') AS state,
       json_extract(record, '$.batch_id') AS batch_id,
       json_extract(record, '$.code') AS alarm_code,
       asked_by,
       reason,
       message_id,
       signed_in_as
FROM journal;

-- Manual and advised ovens.
ALTER TABLE ovens ADD COLUMN is_manual INTEGER NOT NULL DEFAULT 0;
ALTER TABLE ovens ADD COLUMN is_advised INTEGER NOT NULL DEFAULT 0;
ALTER TABLE ovens ADD COLUMN alias TEXT; -- the plant's name for the batch alias_of
ALTER TABLE ovens ADD COLUMN alias_of TEXT;
ALTER TABLE batches ADD COLUMN is_own INTEGER NOT NULL DEFAULT 0; -- the plant formed it

-- Readings.
ALTER TABLE batches ADD COLUMN min_temperature TEXT;
ALTER TABLE batches ADD COLUMN max_temperature TEXT;
ALTER TABLE batches ADD COLUMN reading_gap_ms INTEGER;
ALTER TABLE batches ADD COLUMN runs TEXT; -- JSON: [from, to] in milliseconds from the command
ALTER TABLE batches ADD COLUMN measured_ms INTEGER;
ALTER TABLE batches ADD COLUMN lost_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN reported_ms INTEGER;
ALTER TABLE batches ADD COLUMN is_overheated INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN done_at INTEGER;
ALTER TABLE batches ADD COLUMN said_aborted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batches ADD COLUMN readings_digest TEXT;
ALTER TABLE batches ADD COLUMN declared TEXT; -- a JSON array of ids; null if the batch is live, or ended before this format

-- Rows are only added. A batch's readings_digest chains its spans in the order of id, so the journal seals them.
CREATE TABLE spans (
    id INTEGER PRIMARY KEY,
    batch_id TEXT NOT NULL,
    region INTEGER NOT NULL, -- 0 inside the band, 1 below, 2 above, 3 no value
    count INTEGER NOT NULL,
    kept BLOB NOT NULL
);
CREATE INDEX spans_by_batch ON spans (batch_id);

-- The digest covers the batch's closed spans and the open one here. If it does not match, none of them counts.
CREATE TABLE oven_readings (
    id TEXT NOT NULL PRIMARY KEY,
    at INTEGER NOT NULL,
    hundredths INTEGER,
    batch_id TEXT,
    region INTEGER NOT NULL,
    count INTEGER NOT NULL,
    kept BLOB,
    digest TEXT,
    measured_ms INTEGER
) WITHOUT ROWID;

-- Each stay of a job in an oven. What the job needed then, and what became of it, is in the journal. So the stay of an archived job is
-- only in the archive, even if its batch is still here.
CREATE VIEW stays AS
SELECT stay.*,
       CASE WHEN is_taken_out THEN NULL
            ELSE min(timed_ms, coalesce(measured_ms, timed_ms), coalesce(reported_ms, timed_ms)) END AS counted_ms,
       CASE WHEN is_declared THEN 'declared'
            -- Earlier formats did not record whose word completed a lot, so it is timed only if its count shows that.
            WHEN declared IS NULL AND state = 'completed'
                AND (has_untimed_outage OR timed_ms + min(60000, required_ms / 10) < required_ms) THEN 'declared'
            WHEN is_measured THEN 'measured'
            WHEN reported_ms IS NOT NULL THEN 'reported'
            ELSE 'timed' END AS evidence
FROM (
    SELECT member.job_id, batch.id AS batch_id, batch.oven, batch.state, batch.started_at, batch.measured_ms, batch.reported_ms,
           batch.declared, batch.burn_phase IS NULL AND batch.had_outage AS has_untimed_outage,
           batch.min_temperature IS NOT NULL AND batch.reading_gap_ms IS NOT NULL AS is_measured,
           member.job_id IN (SELECT value FROM json_each(batch.taken_out)) AS is_taken_out,
           CASE WHEN member.job_id IN (SELECT value FROM json_each(batch.taken_out))
                THEN (SELECT at FROM journal WHERE subject = member.job_id AND kind = 'job' AND cause GLOB 'held*'
                          AND at >= batch.started_at AND json_extract(record, '$.batch_id') = batch.id ORDER BY id LIMIT 1)
                ELSE batch.ended_at END AS ended_at,
           (SELECT json_extract(record, '$.duration_ms') - coalesce(json_extract(record, '$.credited_ms'), 0) FROM journal
            WHERE subject = member.job_id AND kind = 'job' AND json_extract(record, '$.batch_id') = batch.id ORDER BY id LIMIT 1) AS required_ms,
           CASE WHEN batch.burn_phase IS NULL
                THEN max(0, batch.ended_at - batch.started_at - batch.clock_shift_ms + batch.clock_shift_at_start_ms)
                ELSE batch.burn_counted_ms + (batch.burn_phase = 'running') * max(0, batch.ended_at - batch.burn_since) END AS timed_ms,
           member.job_id IN (SELECT value FROM json_each(batch.declared))
               OR EXISTS (SELECT 1 FROM journal WHERE subject = member.job_id AND kind = 'job' AND cause = 'completed on request'
                              AND json_extract(record, '$.batch_id') = batch.id) AS is_declared
    FROM batch_jobs AS member JOIN batches AS batch ON batch.id = member.batch_id
    WHERE batch.started_at IS NOT NULL AND member.job_id NOT IN (SELECT value FROM json_each(batch.left_out))
) AS stay
WHERE required_ms IS NOT NULL;

CREATE VIEW audit_burns AS
SELECT job_id,
       batch_id,
       oven,
       strftime('%Y-%m-%dT%H:%M:%fZ', started_at / 1000.0, 'unixepoch') AS started_at,
       strftime('%Y-%m-%dT%H:%M:%fZ', ended_at / 1000.0, 'unixepoch') AS ended_at,
       required_ms / 1000.0 AS required_seconds,
       counted_ms / 1000.0 AS counted_seconds,
       evidence,
       timed_ms / 1000.0 AS timed_seconds,
       measured_ms / 1000.0 AS measured_seconds,
       reported_ms / 1000.0 AS reported_seconds
FROM stays;
