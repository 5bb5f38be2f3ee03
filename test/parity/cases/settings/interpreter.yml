- name: the Python that is discovered is a fact
  tasks:
    - debug: { msg: "{{ discovered_interpreter_python is defined }}" }
    - ping:
    - &found { debug: { msg: "{{ discovered_interpreter_python }} {{ ansible_facts.discovered_interpreter_python }}" } }
    - meta: clear_facts
    - { ping: {}, vars: { ansible_interpreter_python_fallback: [missing] } }
    - *found
    - { ping: {}, vars: { ansible_python_interpreter: "{{ item }}" }, loop: ["", auto, auto_silent] }
- name: modules run in the Python that is named
  fresh: true
  setup: |
    mkdir -p /opt/venv/bin
    ln -s /usr/bin/python3 /opt/venv/bin/python
    echo 'home = /usr/bin' >/opt/venv/pyvenv.cfg
    printf '#!/bin/sh\necho broken >&2; exit 3\n' >/opt/broken; chmod 755 /opt/broken
  files:
    library/prefix.py: |
      #!/usr/bin/python
      import sys
      from ansible.module_utils.basic import AnsibleModule
      AnsibleModule({}).exit_json(prefix=sys.prefix)
  tasks:
    - vars: { ansible_python_interpreter: /opt/venv/bin/python }
      block: &shown
        - setup: { gather_subset: ["!all", "!min", python] }
        - debug: { msg: "{{ ansible_python.executable }} {{ discovered_interpreter_python is defined }}" }
        - prefix:
        - { command: id -un, become: true, become_user: daemon }
    - { vars: { ansible_python_interpreter: python3 }, block: *shown }
    - { ping: {}, vars: { ansible_python_interpreter: /opt/broken }, ignore_errors: true }
    - { ping: {}, vars: { ansible_python_interpreter: /etc/passwd }, ignore_errors: true }
- name: ansible.cfg names a Python that is not there
  files: { ansible.cfg: "[defaults]\ninterpreter_python = /usr/bin/python\n" }
  tasks: &missing
    - { ping: {}, vars: { ansible_python_interpreter: auto } }
    - { ping: {}, delegate_to: localhost }
    - raw: "true"
    - file: { path: /tmp/case/x, state: directory }
- name: so does the environment
  files: { .env: ANSIBLE_PYTHON_INTERPRETER=/usr/bin/python }
  tasks: *missing
- name: a Python that is too old fails every module, until a newer one is there
  fresh: true
  # It claims to be 3.6, and like that one cannot read a module.
  setup: |
    cat >/usr/local/bin/python3.13 <<'END'
    #!/bin/sh
    [ "$1" = -c ] || { echo 'SyntaxError: future feature annotations is not defined' >&2; exit 1; }
    exec /usr/bin/python3 -c "import sys; sys.version_info = (3, 6, 15); $2"
    END
    chmod 755 /usr/local/bin/python3.13
  ignore: { module_stderr: the embedded executor names both versions in place of the syntax error }
  tasks:
    - { ping: {}, ignore_errors: true }
    - { ping: {}, vars: { ansible_python_interpreter: python3.13 }, ignore_errors: true }
    - raw: rm /usr/local/bin/python3.13
    - ping:
