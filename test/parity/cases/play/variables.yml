- name: precedence from defaults to extra vars
  hosts: { target: { groups: [web], vars: { e: host, f: host, g: host } } }
  files:
    roles/r/defaults/main.yml: { a: default, b: default }
    group_vars/all.yml: { b: all, c: all }
    group_vars/web/main.yml: { c: web, d: web, e: web }
    host_vars/target: { f: host_vars, g: host_vars }
    more.yml: { h: vars_files, i: vars_files }
    roles/r/vars/main.yml: { i: role, j: role }
    roles/r/vars/late.yml: { k: included, l: included }
    roles/r/tasks/main.yml:
      - include_vars: late.yml
      - set_fact: { l: fact, m: fact }
      - { debug: { msg: "{{ [a, b, c, d, e, f, g, h, i, j, k, l, m, n] }}" }, vars: { j: task, k: task } }
  options: { extra_vars: { n: extra } }
  playbook: [{ hosts: all, gather_facts: false, vars: { g: play, h: play }, vars_files: [more.yml], roles: [{ role: r, m: param, n: param }] }]
- name: groups of one depth apply in the order of their names
  hosts: { target: { groups: [b, a] } }
  files: { group_vars/a.yml: { v: a }, group_vars/b.yml: { v: b }, group_vars/child.yml: { w: child }, group_vars/parent.yml: { w: parent } }
  tasks: [group_by: { key: child, parents: parent }, debug: { msg: "{{ v }} {{ w }} {{ group_names }}" }]
- name: vars_files with alternatives and templated names
  files: { vars/one.yml: { next_file: two, a: 1 }, two.yml: { b: 2 }, late.yml: { c: 3 } }
  playbook:
    - hosts: all
      gather_facts: false
      vars_files: [[nope.yml, one.yml], "{{ next_file }}.yml", "{{ later }}.yml"]
      tasks: [debug: { msg: "{{ a }} {{ b }} {{ c is defined }}" }, set_fact: { later: late }, debug: { msg: "{{ c is defined }}" }]
- name: a missing vars file
  playbook: [{ hosts: all, gather_facts: false, vars_files: [nope.yml], tasks: [debug: {}] }]
- name: variables are lazy and facts are not
  vars: { base: 1, lazy: "{{ base + 1 }}", broken: "{{ nope }}" }
  tasks: [set_fact: { fixed: "{{ lazy }}" }, set_fact: { base: 5 }, debug: { msg: "{{ lazy }} {{ fixed }} {{ broken is defined }}" }]
- name: facts and registered values outlive their play and vars do not
  playbook:
    - { hosts: all, gather_facts: false, vars: { a: 1 }, tasks: [{ set_fact: { b: 2 }, register: c }] }
    - { hosts: all, gather_facts: false, tasks: [debug: { msg: "{{ [a is defined, b, c.changed] }}" }] }
- name: magic variables
  hosts: { web.example.test: { groups: [web] } }
  playbook:
    - name: "Play {{ 1 + 1 }}"
      hosts: all
      gather_facts: false
      tasks:
        - debug: { msg: "{{ [inventory_hostname, inventory_hostname_short, group_names, groups, ansible_play_hosts, ansible_play_batch] }}" }
        - debug: { msg: "{{ [ansible_run_tags | list, ansible_skip_tags | list, ansible_verbosity, ansible_diff_mode, ansible_connection, ansible_facts] }}" }
        - debug: { msg: "{{ [ansible_version.major, ansible_version.minor, role_name is defined, ansible_play_name, ansible_host | default('-')] }}" }
        - debug: { msg: "{{ [inventory_dir is defined, inventory_file is defined, ansible_user is defined, ansible_become is defined, ansible_port is defined] }}" }
- name: hostvars holds a host's own variables and no play's
  hosts: { one: { vars: { me: "{{ inventory_hostname }}", bad: "{{ nope }}" } }, two: { vars: { me: "{{ inventory_hostname }}" } } }
  vars: { of_play: 1 }
  tasks:
    - set_fact: { fact: "{{ me }}!" }
    - debug: { msg: "{{ [hostvars.one.me, hostvars['two'].fact, hostvars.one.of_play is defined, hostvars.one.bad is defined, hostvars.nope is defined] }}" }
    - debug: { msg: "{{ groups.all | map('extract', hostvars, 'me') }} {{ hostvars.keys() | list }} {{ 'me' in hostvars.two }} {{ hostvars.localhost.inventory_hostname }}" }
    - debug: { msg: "{{ hostvars | dict2items | map(attribute='value.me') }} {{ hostvars.values() | map(attribute='fact') }}" }
- name: unsafe text is never templated
  vars: { raw_text: !unsafe "{{ nope }}" }
  tasks: [set_fact: { copy: "{{ raw_text }}", made: "{{ '{' ~ '{ nope }' ~ '}' }}" }, debug: { msg: "{{ copy }} {{ made }}" }]
- name: vars must have valid names
  vars: { not-valid: 1 }
  tasks: [debug: {}]
- name: gathered facts go by both names
  playbook:
    - hosts: all
      gather_subset: [min]
      vars: { ansible_system: play }
      tasks:
        - debug: { msg: "{{ [ansible_os_family, ansible_facts.os_family, ansible_system, ansible_facts['system'], hostvars.target.ansible_pkg_mgr] }}" }
        - meta: clear_facts
        - debug: { msg: "{{ ansible_facts }} {{ ansible_os_family is defined }}" }
- name: hostvars templates without the variables of a role
  files: { roles/r/vars/main.yml: { of_role: 1 }, roles/r/vars/more.yml: { made: "{{ of_role }}" }, roles/r/tasks/main.yml: [include_vars: more.yml, { debug: { msg: "{{ hostvars.target.made }}" }, ignore_errors: true }] }
  playbook: [{ hosts: all, gather_facts: false, strategy: "{{ 'linear' }}", roles: [r] }]
- name: a Python that is not there fails a module
  ignore: { module_stderr: each engine words it by its own way of starting Python }
  tasks:
    - { ping: {}, vars: { ansible_python_interpreter: /usr/bin/python2 }, ignore_errors: true }
    - { ping: {}, vars: { ansible_python_interpreter: /usr/bin/env python3 } }
