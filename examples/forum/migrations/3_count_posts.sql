ALTER TABLE topics ADD COLUMN post_count int NOT NULL DEFAULT 0;

UPDATE topics SET post_count = (SELECT count(*) FROM posts WHERE topic_id = topics.id);

CREATE TRIGGER posts_counted AFTER INSERT ON posts FOR EACH ROW
UPDATE topics SET post_count = post_count + 1 WHERE id = NEW.topic_id;
