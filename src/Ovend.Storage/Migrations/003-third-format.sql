ALTER TABLE jobs ADD COLUMN board TEXT;
ALTER TABLE jobs ADD COLUMN quantity INTEGER;
ALTER TABLE jobs ADD COLUMN split INTEGER NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN temperature TEXT;
ALTER TABLE jobs ADD COLUMN ovens TEXT; -- a JSON array of ids
ALTER TABLE jobs ADD COLUMN floor_fields_read INTEGER NOT NULL DEFAULT 0; -- 0: it was accepted while the five above were ignored
ALTER TABLE jobs ADD COLUMN lot TEXT; -- the split lot that it is a part of
ALTER TABLE jobs ADD COLUMN parts INTEGER NOT NULL DEFAULT 0; -- of a split lot, which is never planned itself

ALTER TABLE batches ADD COLUMN temperature TEXT;
ALTER TABLE ovens ADD COLUMN pin TEXT; -- a JSON array of ids
ALTER TABLE ovens ADD COLUMN boards TEXT; -- JSON: those that are or may be inside, by job

-- The stock of each kind of board. The journal has it under the kind 'stock'.
CREATE TABLE stocks (
    id TEXT NOT NULL PRIMARY KEY,
    count INTEGER NOT NULL,
    in_settings INTEGER NOT NULL -- when the settings give another count, that one holds
) WITHOUT ROWID;

-- Each shop floor that a plan was made for, once. They are few, so an archive takes a copy and removes none.
CREATE TABLE planned_floors (
    id INTEGER PRIMARY KEY,
    floor TEXT NOT NULL UNIQUE -- JSON, without the setups
);

ALTER TABLE plans ADD COLUMN floor_id INTEGER; -- null if the floor had only setups
ALTER TABLE plans ADD COLUMN boards_in_use TEXT;
ALTER TABLE plans ADD COLUMN pins TEXT;

DROP VIEW audit_jobs;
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
       hold_cause,
       board,
       quantity,
       CAST(temperature AS NUMERIC) AS temperature,
       ovens,
       lot,
       nullif(parts, 0) AS parts
FROM jobs;
