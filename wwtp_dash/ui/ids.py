"""Ids of the shell's components, which outlive a change of page. Each page keeps its own ids beside its parts."""

URL = "shell-url"
NOTIFICATIONS = "shell-notifications"
NAVIGATION = "shell-navigation"
STUDY_NAME = "shell-study-name"
STUDIES_CHANGED = "shell-studies-changed"
COLOUR_SCHEME = "shell-colour-scheme"
MAIN = "shell-main"
