- name: a role that is reached through a link has its real path
  files:
    elsewhere/clone/vars/extra.yml: { colour: red }
    elsewhere/clone/tasks/main.yml:
      - include_vars: extra.yml
      - debug: { msg: "{{ role_name }} {{ role_path | basename }}" }
    roles/.keep: ""
  tasks:
    - shell: ln -s ../elsewhere/clone "{{ playbook_dir }}/roles/acme.web"
      delegate_to: localhost
      no_log: true
    - include_role: { name: acme.web }
