- hosts: localhost
  gather_subset: min
  vars: { ansible_python_interpreter: /usr/bin/python3 }
  roles: [role]
