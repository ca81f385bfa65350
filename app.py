"""The dashboard: `python app.py` serves it, and `app:server` is the entry for any WSGI server."""

import sys

if __name__ == "__main__":
    from wwtp_dash.cli import main

    main(["serve", *sys.argv[1:]])
elif __name__ != "__mp_main__":  # A job's process imports the main script under that name, and needs no app.
    from wwtp_dash.ui.app import create_app

    app = create_app()
    server = app.server
