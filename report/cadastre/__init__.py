"""The papers of the Czech cadastre. They are official forms, so their words are Czech in any interface."""
