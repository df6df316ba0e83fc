-- The seal.

-- Who asked.

-- Readings.
