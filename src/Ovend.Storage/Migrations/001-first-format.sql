-- Instants are epoch milliseconds. The tables are private; the audit_ views are public.

CREATE TABLE jobs (
    id TEXT NOT NULL PRIMARY KEY,
    state TEXT NOT NULL,
    received_at INTEGER NOT NULL,
    duration_ms INTEGER NOT NULL,
    due INTEGER,
    release INTEGER NOT NULL,
    size INTEGER NOT NULL,
    weight TEXT NOT NULL,
    family TEXT,
    max_duration_ms INTEGER,
    hot INTEGER NOT NULL,
    revision INTEGER,
    expedited INTEGER NOT NULL,
    credited_ms INTEGER NOT NULL,
    exposed_ms INTEGER NOT NULL,
    batch_id TEXT,
    completed_at INTEGER,
    hold_cause TEXT,
    hold_subject TEXT
) WITHOUT ROWID;
CREATE INDEX jobs_by_arrival ON jobs (received_at);
CREATE INDEX jobs_unfinished ON jobs (id) WHERE state NOT IN ('completed', 'cancelled');

-- Every version that was ever accepted for an id, so that it is known as a duplicate for ever.
CREATE TABLE job_contents (
    job_id TEXT NOT NULL,
    content_key TEXT NOT NULL,
    PRIMARY KEY (job_id, content_key)
) WITHOUT ROWID;

CREATE TABLE batches (
    id TEXT NOT NULL PRIMARY KEY,
    number INTEGER NOT NULL UNIQUE,
    oven TEXT NOT NULL,
    state TEXT NOT NULL,
    plan_id INTEGER NOT NULL,
    family TEXT,
    jobs TEXT NOT NULL, -- a JSON array of ids, like left_out
    left_out TEXT,
    burn_ms INTEGER NOT NULL,
    commanded_at INTEGER NOT NULL,
    started_at INTEGER,
    ends_at INTEGER NOT NULL,
    ended_at INTEGER,
    had_outage INTEGER NOT NULL,
    is_out INTEGER NOT NULL,
    clock_shift_ms INTEGER NOT NULL,
    clock_shift_at_start_ms INTEGER NOT NULL
) WITHOUT ROWID;
-- A last defence: a commit that would give an oven two live batches fails.
CREATE UNIQUE INDEX batches_live ON batches (oven) WHERE state IN ('commanded', 'running');
CREATE INDEX batches_by_oven ON batches (oven, commanded_at);

CREATE TABLE batch_jobs (
    batch_id TEXT NOT NULL,
    job_id TEXT NOT NULL,
    PRIMARY KEY (batch_id, job_id)
) WITHOUT ROWID;
CREATE INDEX batch_jobs_by_job ON batch_jobs (job_id);

CREATE TABLE ovens (
    id TEXT NOT NULL PRIMARY KEY,
    spec TEXT NOT NULL, -- JSON, as in the settings
    state TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    family TEXT,
    batch_id TEXT,
    stray_batch_id TEXT,
    stray_ends_at INTEGER,
    paused INTEGER NOT NULL,
    removed INTEGER NOT NULL,
    added_downtime TEXT
) WITHOUT ROWID;

-- Apart from ovens, as it changes with every status and is no part of the journal.
CREATE TABLE status_dates (
    oven TEXT NOT NULL PRIMARY KEY,
    at INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE alarms (
    code TEXT NOT NULL,
    subject TEXT NOT NULL,
    message TEXT NOT NULL,
    since INTEGER NOT NULL,
    PRIMARY KEY (code, subject)
) WITHOUT ROWID;

CREATE TABLE requests (key TEXT NOT NULL PRIMARY KEY) WITHOUT ROWID;

-- The brokers on which a lasting session was opened, to notice when one has lost it.
CREATE TABLE sessions (key TEXT NOT NULL PRIMARY KEY) WITHOUT ROWID;

-- Every change of a job, batch, oven or alarm, in order. record is the row after it, as JSON; an alarm that ended has the
-- cause 'cleared' or 'acknowledged'.
CREATE TABLE journal (
    id INTEGER PRIMARY KEY,
    at INTEGER NOT NULL,
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    cause TEXT NOT NULL,
    record TEXT NOT NULL,
    asked_by TEXT,
    reason TEXT,
    message_id INTEGER
);
CREATE INDEX journal_by_subject ON journal (subject, id);
CREATE INDEX journal_by_time ON journal (at);
-- No plan lists the held jobs or the alarms. These two find those of a past moment without reading all the journal.
CREATE INDEX journal_holds ON journal (id, subject) WHERE kind = 'job' AND cause GLOB 'held*';
CREATE INDEX journal_alarm_ends ON journal (id, json_extract(record, '$.since')) WHERE kind = 'alarm' AND cause <> 'raised';

-- Successive plans share most of their jobs, and long runs of batches that have only moved in time. Each of those is stored once, for as
-- long as one plan after another has it.
CREATE TABLE planned_jobs (
    id INTEGER PRIMARY KEY,
    job_id TEXT NOT NULL
);

CREATE TABLE planned_runs (
    id INTEGER PRIMARY KEY,
    oven TEXT NOT NULL,
    batches TEXT NOT NULL -- JSON: each batch as [start in seconds from the run's, length in seconds, planned job, planned job, ...]
);

CREATE TABLE plans (
    id INTEGER PRIMARY KEY,
    created_at INTEGER NOT NULL,
    cause TEXT NOT NULL,
    objective TEXT NOT NULL,
    value NUMERIC NOT NULL,
    lower_bound NUMERIC,
    job_count INTEGER NOT NULL,
    method TEXT NOT NULL,
    elapsed_ms INTEGER NOT NULL,
    note TEXT,
    journal_id INTEGER NOT NULL, -- the last entry that it takes into account
    origin INTEGER NOT NULL, -- the instant that its seconds count from
    ovens TEXT NOT NULL, -- JSON: the ovens as it found them
    setups TEXT NOT NULL,
    unschedulable TEXT NOT NULL,
    layout TEXT NOT NULL -- JSON: its runs as [planned run, start in seconds, position of its first batch on its oven]
);
CREATE INDEX plans_by_time ON plans (created_at);

CREATE TABLE messages (
    id INTEGER PRIMARY KEY,
    at INTEGER NOT NULL,
    direction TEXT NOT NULL,
    topic TEXT NOT NULL,
    payload TEXT NOT NULL,
    result TEXT,
    reason TEXT
);

-- The messages that the broker has yet to take.
CREATE TABLE outbox (
    message_id INTEGER PRIMARY KEY,
    is_urgent INTEGER NOT NULL
);

-- The files that history was moved to. In an archive, the row without a path describes that file itself.
CREATE TABLE archives (
    id INTEGER PRIMARY KEY,
    made_at INTEGER NOT NULL,
    until INTEGER NOT NULL,
    path TEXT,
    last_journal_id INTEGER NOT NULL,
    last_message_id INTEGER NOT NULL,
    last_batch_number INTEGER NOT NULL,
    moved_entries INTEGER NOT NULL -- how many have left the journal, so that replay can tell them from lost ones
);

-- The last row, as JSON, of each job and batch that was moved to an archive, so that its id is still known.
CREATE TABLE archived (
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    record TEXT NOT NULL,
    archive_id INTEGER NOT NULL,
    PRIMARY KEY (kind, id)
) WITHOUT ROWID;

CREATE VIEW audit_jobs AS
SELECT id,
       state,
       strftime('%Y-%m-%dT%H:%M:%fZ', received_at / 1000.0, 'unixepoch') AS received_at,
       strftime('%Y-%m-%dT%H:%M:%fZ', due / 1000.0, 'unixepoch') AS due,
       strftime('%Y-%m-%dT%H:%M:%fZ', completed_at / 1000.0, 'unixepoch') AS completed_at,
       (completed_at - due) / 1000.0 AS lateness_seconds,
       batch_id,
       duration_ms / 1000.0 AS duration_seconds,
       strftime('%Y-%m-%dT%H:%M:%fZ', nullif(release, 0) / 1000.0, 'unixepoch') AS release,
       size,
       CAST(weight AS NUMERIC) AS weight,
       family,
       max_duration_ms / 1000.0 AS max_duration_seconds,
       hot OR expedited AS hot,
       revision,
       credited_ms / 1000.0 AS credited_seconds,
       hold_cause
FROM jobs;

CREATE VIEW audit_batches AS
SELECT id,
       oven,
       state,
       plan_id,
       strftime('%Y-%m-%dT%H:%M:%fZ', commanded_at / 1000.0, 'unixepoch') AS commanded_at,
       strftime('%Y-%m-%dT%H:%M:%fZ', started_at / 1000.0, 'unixepoch') AS started_at,
       strftime('%Y-%m-%dT%H:%M:%fZ', ended_at / 1000.0, 'unixepoch') AS ended_at,
       burn_ms / 1000 AS duration_seconds,
       family
FROM batches;

CREATE VIEW audit_batch_jobs AS
SELECT batch_id,
       job_id,
       EXISTS (SELECT 1 FROM batches, json_each(batches.left_out) WHERE batches.id = batch_id AND json_each.value = job_id) AS left_out
FROM batch_jobs;

CREATE VIEW audit_plans AS
SELECT id,
       strftime('%Y-%m-%dT%H:%M:%fZ', created_at / 1000.0, 'unixepoch') AS created_at,
       cause,
       objective,
       value,
       lower_bound,
       job_count,
       method,
       note
FROM plans;

CREATE VIEW plan_places AS
SELECT plans.id AS plan_id,
       planned_jobs.job_id,
       run.oven,
       json_extract(place.value, '$[2]') + batch.key AS position,
       plans.origin / 1000 AS origin_s,
       json_extract(place.value, '$[1]') + json_extract(batch.value, '$[0]') AS start_s,
       json_extract(batch.value, '$[1]') AS length_s
FROM plans
CROSS JOIN json_each(plans.layout) AS place
CROSS JOIN planned_runs AS run ON run.id = json_extract(place.value, '$[0]')
CROSS JOIN json_each(run.batches) AS batch
CROSS JOIN json_each(batch.value) AS job ON job.key >= 2
CROSS JOIN planned_jobs ON planned_jobs.id = job.value;

CREATE VIEW audit_plan_jobs AS
SELECT plan_id,
       job_id,
       oven,
       position,
       strftime('%Y-%m-%dT%H:%M:%fZ', origin_s + start_s, 'unixepoch') AS starts_at,
       strftime('%Y-%m-%dT%H:%M:%fZ', origin_s + start_s + length_s, 'unixepoch') AS ends_at
FROM plan_places;

CREATE VIEW audit_messages AS
SELECT id, strftime('%Y-%m-%dT%H:%M:%fZ', at / 1000.0, 'unixepoch') AS at, direction, topic, payload, result, reason
FROM messages;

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
       message_id
FROM journal;

CREATE VIEW audit_archives AS
SELECT path,
       strftime('%Y-%m-%dT%H:%M:%fZ', until / 1000.0, 'unixepoch') AS until,
       strftime('%Y-%m-%dT%H:%M:%fZ', made_at / 1000.0, 'unixepoch') AS made_at
FROM archives
WHERE path IS NOT NULL;
