-- The Compose file runs this once, when PostgreSQL's volume is new.
CREATE DATABASE exuvia_keto;
CREATE DATABASE exuvia_hydra;
CREATE DATABASE exuvia_kratos;
