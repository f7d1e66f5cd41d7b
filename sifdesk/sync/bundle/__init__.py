"""The bundle format: keys, envelope, contents, and which tables travel."""
