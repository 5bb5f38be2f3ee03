- hosts: all
  roles: [example.web_stack]
