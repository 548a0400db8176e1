"""Quarto, R Markdown, xaringan and Marp, rewritten as the plain Markdown that steps are read from.

This can't be left to markdown-it's plugins. They see one beat's words, while a comment or a div may
hide pauses, questions and whole steps, and a macro or a footnote is defined far from its use.

The passes run in this order: `spans` (with `chunks` and `macros`), `divs`, `slides`, `phrases`.
"""
