CREATE TABLE posts (
  id bigint NOT NULL AUTO_INCREMENT PRIMARY KEY,
  topic_id bigint NOT NULL,
  body text NOT NULL,
  CONSTRAINT posts_topic_fk FOREIGN KEY (topic_id) REFERENCES topics (id)
);
