"""Saved studies, share links and the rules of access.

Nothing is imported here: SQLAlchemy loads only when a module that needs the database does.
"""
