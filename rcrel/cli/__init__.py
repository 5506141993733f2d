"""The `rcrel` command: one file a subcommand."""
