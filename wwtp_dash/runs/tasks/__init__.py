"""One module for each kind of job; `wwtp_dash.runs.task` says what such a module holds."""
