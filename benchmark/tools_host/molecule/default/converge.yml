- hosts: all
  roles: [example.tools_host]
