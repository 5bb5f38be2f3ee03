"""The `rolecall` command, for pip, pipx and uv. The program itself is the bundle in `program/`, which Node runs."""
