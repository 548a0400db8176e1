"""Walk-throughs: a lesson's steps, read from Markdown. `docs/walks.md` describes the format."""
