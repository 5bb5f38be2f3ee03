- debug: { msg: a }
  args:
- action: { module: debug, msg: a }
- name: Is local
  local_action:
    module: debug
- debug: msg=a
  args: { verbosity: 0 }
  when: false
- command: "true chdir=/"
  args: { creates: / }
- command: echo a=b # no
  args: { creates: / }
- action: debug msg=a # no
  args: { verbosity: 0 }
- include_vars:
    dir: more
    ignore_files: none.yml
- include_vars: { dir: more, ignore_files: [none.yml] } # no
- name: Is skipped
  apt_key: { id: AAAAAAAA, state: absent }
  when: false
- ansible.builtin.apt_repository: { repo: none }
  when: false
- uri: { url: "none://", follow_redirects: "no" }
  ignore_errors: true
- dnf: { name: none, install_repoquery: false, use_backend: dnf4 }
  check_mode: true
  ignore_errors: true
- ping:
  vars: { ansible_python_interpreter: auto_legacy }
  ignore_errors: true
