"""One module for each command. Each holds a click command of its own name, and imports nothing heavy."""

# In the order of `--help`. To add a command, write its module and name it here.
COMMANDS = (
    "new",
    "import",
    "plan",
    "check",
    "build",
    "design",
    "simulate",
    "live",
    "prove",
    "export",
    "diff",
    "explain",
    "schema",
    "completion",
)
