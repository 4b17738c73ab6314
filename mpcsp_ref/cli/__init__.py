"""The command line: arguments and exit codes. Each command is one module with `configure` and `execute`."""
