"""Whether a dossier's calculation and pages are what they claim to be."""
