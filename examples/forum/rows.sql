INSERT INTO topics (title) VALUES ('Welcome'), ('Shipping times'), ('Returns');

INSERT INTO posts (topic_id, body)
SELECT first.id, CONCAT('A reply about ', second.title) FROM topics AS first CROSS JOIN topics AS second;
