# Keywords and includes, where the versions of ansible-core differ.

- name: include_role with a tasks_from that is not there
  files:
    roles/r/tasks/main.yml: [{ debug: { msg: in the role } }]
  tasks:
    - block:
        - include_role: { name: r, tasks_from: nope }
      rescue: [{ debug: { msg: rescued } }]
    - debug: { msg: went on }

- name: include_role with a vars_from and no vars folder
  files:
    roles/r/tasks/main.yml: [{ debug: { msg: in the role } }]
  tasks:
    - include_role: { name: r, vars_from: nope }

- name: import_role with a defaults_from and no defaults folder
  files:
    roles/r/tasks/main.yml: [{ debug: { msg: in the role } }]
  tasks:
    - import_role: { name: r, defaults_from: nope }

- name: include_role with a tasks_from that is a fact of the host
  files:
    roles/r/tasks/other.yml: [{ debug: { msg: in the role } }]
    roles/r/vars/other.yml: { a: 1 }
  tasks:
    - set_fact: { which: other }
    - include_role: { name: r, tasks_from: "{{ which }}", vars_from: "{{ which }}" }

- name: a delegate_to that is empty
  tasks:
    - { debug: { msg: a }, delegate_to: "", ignore_errors: true }
    - { debug: { msg: a }, delegate_to: "{{ '' }}", ignore_errors: true }

- name: a meta task that is skipped
  tasks:
    - { meta: end_play, when: false }
    - { meta: flush_handlers, when: false }
    - debug: { msg: went on }

- name: include_vars takes lists for extensions and ignore_files
  files:
    vars/a.yml: { a: 1 }
    vars/b.yml: { b: 1 }
  tasks:
    - { include_vars: { dir: vars, extensions: yml }, ignore_errors: true }
    - { include_vars: { dir: vars, ignore_files: a.yml }, ignore_errors: true }
    - { include_vars: { dir: vars, ignore_files: { a.yml: 1 } }, ignore_errors: true }

- name: first_found looks in the folder of the task's action
  files:
    vars/x.yml: { a: 1 }
    files/x.yml: { a: 2 }
    templates/x.yml: { a: 3 }
  tasks:
    - include_vars: "{{ lookup('first_found', ['x.yml']) }}"
    - template: { src: "{{ lookup('first_found', ['x.yml']) }}", dest: /tmp/case/x }
    - debug: { msg: "{{ lookup('first_found', ['x.yml']) }}" }
    - { include_vars: "{{ item }}", with_first_found: [x.yml] }

- name: a secret stays what it is in a result
  options: { vault_password: pw }
  files:
    roles/r/meta/argument_specs.yml:
      argument_specs: { main: { options: { token: { type: str, no_log: true } } } }
    roles/r/tasks/main.yml: [{ debug: { msg: "{{ token }} {{ token | length }}" } }]
  tasks:
    - { include_role: { name: r }, vars: { token: correct-horse } }
    - debug: { msg: "{{ 'battery-staple' | vault('long-password') | unvault('long-password') }} long-password" }

- name: the names that group_by and add_host give their groups
  playbook:
    - hosts: all
      gather_facts: false
      tasks:
        - group_by: { key: "a b" }
        - group_by: { key: "c-d", parents: ["e f"] }
        - add_host: { name: other, groups: ["g h", "i-j"] }
        - debug: { msg: "{{ [group_names, groups | list | sort] }}" }

- name: a password hash with a salt
  tasks:
    - debug: { msg: "{{ 'pw' | password_hash('sha512', 'abcdefgh', rounds=5000) }}" }
    - debug: { msg: "{{ lookup('password', '/dev/null encrypt=md5_crypt').startswith('$1$') }}" }
