-- The seal.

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

-- Readings.
