galaxy_info:
  role_name: tools_host
  namespace: example
  author: example
  description: Installs a few command-line tools.
  license: MIT
  min_ansible_version: "2.15"
dependencies: []
