"""The script that Streamlit runs for every page. See `site.EVERY_PAGE` for why it has a folder to itself."""

from rcrel.dashboard.shell.navigation import main

main()
