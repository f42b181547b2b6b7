INSERT INTO topics (title) VALUES ('Welcome'), ('Shipping times'), ('Returns');

INSERT INTO posts (topic_id, body)
VALUES (1, 'Glad to be here'), (1, 'So am I'), (2, 'A reply'), (2, 'Another reply');
