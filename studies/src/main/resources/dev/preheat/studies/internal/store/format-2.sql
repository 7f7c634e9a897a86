ALTER TABLE trials ADD COLUMN outcomes TEXT;
ALTER TABLE trials ADD COLUMN first_told INTEGER;
ALTER TABLE trials ADD COLUMN forgotten TEXT;
ALTER TABLE trials ADD COLUMN checksum INTEGER;

CREATE TABLE corrections (
    trial     INTEGER NOT NULL REFERENCES trials (id),
    state     TEXT NOT NULL,
    value     REAL,
    variance  REAL,
    failure   TEXT,
    outcomes  TEXT,
    finished  TEXT,
    forgotten TEXT,
    replaced  TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
);

-- A checksum is there to catch a bad disk or copy, so an edit through SQL must not look like damage.
CREATE TRIGGER edited
AFTER UPDATE OF id, task, params, state, value, variance, failure, outcomes, by_run, revision, first_told, forgotten
ON trials
BEGIN
    UPDATE trials SET checksum = NULL WHERE id = new.id;
END;
