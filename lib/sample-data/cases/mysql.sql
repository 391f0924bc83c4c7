CREATE TABLE `every type` (
  a tinyint unsigned NOT NULL, b mediumint NOT NULL, c decimal(2,2) unsigned NOT NULL, d float(3,1) NOT NULL,
  e year NOT NULL, f bit(3) NOT NULL, g bit NOT NULL, h binary(4) NOT NULL, i tinyblob NOT NULL, j tinytext NOT NULL,
  k enum('a''b','c\\d') NOT NULL, l set('x','y','z') NOT NULL, m json NOT NULL, n time NOT NULL,
  o timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP, p point NOT NULL,
  q multipolygon NOT NULL, r varchar(3) CHARACTER SET ascii NOT NULL, s double NOT NULL
);
CREATE TABLE teams (
  id tinyint AUTO_INCREMENT PRIMARY KEY,
  code char(2) NOT NULL UNIQUE,
  url varchar(200) NOT NULL,
  captain_id int UNIQUE,
  parent_id tinyint,
  size int NOT NULL CHECK (size BETWEEN 11 AND 15),
  twice int AS (size * 2) STORED,
  UNIQUE (url(8)),
  FOREIGN KEY (parent_id) REFERENCES teams (id)
);
CREATE TABLE players (
  id int AUTO_INCREMENT PRIMARY KEY,
  team_id tinyint NOT NULL,
  phone varchar(20), email varchar(14),
  shirt varchar(4) NOT NULL CHECK (shirt REGEXP '^[A-C][0-9]{2}$'),
  joined date NOT NULL, left_on date,
  CHECK ((phone IS NULL) + (email IS NULL) = 1),
  CHECK (left_on >= DATE_ADD(joined, INTERVAL 2 YEAR)),
  FOREIGN KEY (team_id) REFERENCES teams (id)
) AUTO_INCREMENT = 70;
ALTER TABLE teams ADD FOREIGN KEY (captain_id) REFERENCES players (id);
CREATE TABLE player_search (player_id int PRIMARY KEY, shirt varchar(4));
CREATE TRIGGER index_player AFTER INSERT ON players FOR EACH ROW INSERT INTO player_search VALUES (NEW.id, NEW.shirt);
CREATE TABLE matches (id int NOT NULL, played date NOT NULL, PRIMARY KEY (id, played))
  PARTITION BY RANGE (YEAR(played)) (PARTITION a VALUES LESS THAN (1990), PARTITION b VALUES LESS THAN (2000));
CREATE TABLE zones (zone int NOT NULL) PARTITION BY LIST (zone) (PARTITION a VALUES IN (-1, -2), PARTITION b VALUES IN (7000));
