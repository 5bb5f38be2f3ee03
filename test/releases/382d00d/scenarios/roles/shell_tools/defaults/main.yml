# The same tools, by the names that each package manager knows.
shell_tools_packages:
  apt: [jq, tree, git]
  dnf: [jq, tree, git-core]
  dnf5: [jq, tree, git-core]
