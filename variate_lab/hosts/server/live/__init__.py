"""Live classes. `docs/classes.md` has their messages and limits."""
