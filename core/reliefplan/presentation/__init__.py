"""Sentences, tables, charts and maps, shared by the app, the commands and the exports."""
