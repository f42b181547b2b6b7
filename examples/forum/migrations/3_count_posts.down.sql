DROP TRIGGER posts_counted;
ALTER TABLE topics DROP COLUMN post_count;
