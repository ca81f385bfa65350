from wwtp_dash.cli import main

main()
