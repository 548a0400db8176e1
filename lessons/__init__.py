"""The course: its topics, their stage and the pages' shared pieces. Nothing here is public."""

__all__: list[str] = []
