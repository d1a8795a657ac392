-- A journal in format 1. Every later release must open it; never edit it.
CREATE TABLE deliveries (key TEXT PRIMARY KEY, day TEXT NOT NULL, state TEXT NOT NULL);
CREATE TABLE schedules (key TEXT PRIMARY KEY, done_until TEXT NOT NULL);
INSERT INTO deliveries VALUES ('31e06f7d89feb99a0e6c0affe198748c', '2025-03-01', 'ship');
INSERT INTO schedules VALUES ('b79606fb3afea5bd1609ed40b622142f', '2025-03-02T12:00:00+00:00');
PRAGMA user_version = 1;
