galaxy_info:
  role_name: greeter
  author: rolecall
  description: Writes a greeting.
  license: MIT
  min_ansible_version: "2.16"
