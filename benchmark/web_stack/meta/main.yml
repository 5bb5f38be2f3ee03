galaxy_info:
  role_name: web_stack
  namespace: example
  author: example
  description: Serves a small shop with nginx, MariaDB and redis.
  license: MIT
  min_ansible_version: "2.15"
dependencies: []
