"""The parts of the report and of the story, each a function from a dossier to sections."""
