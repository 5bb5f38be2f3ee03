- name: renders with attributes
  vars: { ports: [80, 443] }
  files: { templates/a.j2: "# {{ ansible_managed }}\n{% for port in ports %}\nlisten {{ port }};\n{% endfor %}\n" }
  runs: [check, apply, apply]
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a.conf, mode: "0640", owner: daemon, group: bin }

- name: replaces with validation and a backup
  setup: echo old > /tmp/case/a; chmod 600 /tmp/case/a
  files: { templates/a.j2: "{{ 1 + 1 }}\n" }
  runs: [check, apply, apply]
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a, backup: true, validate: grep -q 2 %s }

- name: leaves an existing file without force
  files: { templates/a.j2: a }
  runs: [check, apply, apply]
  ignore: { src: "Ansible names a temporary file on the controller when it does nothing" }
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a, force: false }

- name: follows a link, and writes into a folder under the name of the template
  setup: cd /tmp/case; touch a; ln -s a l
  files: { templates/a.j2: a }
  runs: [check, apply, apply]
  tasks:
    - template: { src: a.j2, dest: /tmp/case/l, follow: true }
    - template: { src: a.j2, dest: /tmp/case/new/ }

- name: takes other delimiters
  files: { templates/a.j2: "{{ kept }} [[ 1 + 1 ]] <% if true %>yes<% endif %> <# gone #>\n" }
  runs: [check, apply, apply]
  tasks:
    - template:
        src: a.j2
        dest: /tmp/case/a
        variable_start_string: "[["
        variable_end_string: "]]"
        block_start_string: <%
        block_end_string: "%>"
        comment_start_string: <#
        comment_end_string: "#>"

- name: takes settings for blocks and line ends
  files: { templates/a.j2: "a\n  {% if true %}\nb\n  {% endif %}\nc\n" }
  runs: [check, apply, apply]
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a, trim_blocks: false, newline_sequence: '\r\n' }
    - template: { src: a.j2, dest: /tmp/case/b, lstrip_blocks: true, newline_sequence: "\r" }

- name: keeps text that looks like data, and line ends
  files: { templates/list.j2: "{{ [1, 'a'] }}", templates/none.j2: "{{ none }}", templates/ends.j2: "a\r\nb\n\n", templates/empty.j2: "" }
  tasks:
    - template: { src: "{{ item }}.j2", dest: "/tmp/case/{{ item }}" }
      loop: [list, none, ends, empty]

- name: writes another encoding
  files: { templates/a.j2: "café €\n" }
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a, output_encoding: cp1252 }
    - { template: { src: a.j2, dest: /tmp/case/b, output_encoding: ascii }, ignore_errors: true }
    - template: { src: a.j2, dest: /tmp/case/c, output_encoding: klingon }

- name: tells a template about itself
  vars: { ansible_managed: ours }
  files:
    templates/sub/a.j2: |
      {{ ansible_managed }} {{ template_path }} {{ template_fullpath | relpath(playbook_dir) }} {{ template_destpath }}
      {{ template_host is string }} {{ template_uid is string }} {{ template_mtime <= template_run_date }}
  tasks:
    - template: { src: sub/a.j2, dest: /tmp/case/a, mode: preserve }

- name: finds a template and its includes in a role
  files:
    roles/r/tasks/main.yml: [{ template: { src: sub/a.j2, dest: /tmp/case/a } }]
    roles/r/templates/sub/a.j2: "{% include 'beside.j2' %} {% include 'top.j2' %} {% include 'play.j2' %}\n"
    roles/r/templates/sub/beside.j2: beside
    roles/r/templates/top.j2: top
    templates/play.j2: play
  tasks:
    - import_role: { name: r }

- name: fails on bad arguments
  files: { templates/a.j2: a, templates/sub/b.j2: b }
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - template: { src: missing.j2, dest: /tmp/case/a }
        - template: { src: a.j2 }
        - template: { src: a.j2, dest: /tmp/case/a, state: present }
        - template: { src: a.j2, dest: /tmp/case/a, newline_sequence: x }
        - template: { src: a.j2, dest: /tmp/case/no/a }

- name: fails on a bad template, validation, owner, group or mode
  files: { templates/a.j2: a, templates/undefined.j2: "{{ nothing }}" }
  tasks:
    - ignore_errors: true
      block:
        - template: { src: undefined.j2, dest: /tmp/case/a }
        - template: { src: a.j2, dest: /tmp/case/a, validate: "false %s", backup: true }
        - template: { src: a.j2, dest: /tmp/case/b, owner: nobody-here }
        - template: { src: a.j2, dest: /tmp/case/b, group: nobody-here }
        - template: { src: a.j2, dest: /tmp/case/b, mode: rw }

- name: takes SELinux labels, flags and unsafe_writes where they mean nothing
  files: { templates/a.j2: a }
  runs: [check, apply, apply]
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a, seuser: system_u, serole: object_r, setype: etc_t, selevel: s0, attributes: +A, unsafe_writes: true }

- name: assemble joins fragments on the target
  setup: cd /tmp/case; mkdir -p d/sub; printf b > d/2; echo a > d/1; echo h > d/.h; touch d/3; echo c > d/4
  runs: [check, apply, apply]
  tasks:
    - assemble: { src: /tmp/case/d, dest: /tmp/case/a, mode: "0600" }

- name: assemble picks, delimits, validates and backs up
  setup: cd /tmp/case; mkdir d; printf a > d/1.conf; echo b > d/2.conf; echo c > d/3.txt; echo h > d/.h.conf; echo old > a
  runs: [check, apply, apply]
  tasks:
    - assemble: { src: /tmp/case/d, dest: /tmp/case/a, regexp: '\.conf$', ignore_hidden: true, delimiter: '#\t-', validate: grep b %s, backup: true }

- name: assemble joins fragments from the controller
  setup: echo old > /tmp/case/a
  files: { files/d/1: a, files/d/2: "b\n", files/d/skip: c }
  runs: [check, apply, apply]
  tasks:
    - assemble: { src: d, dest: /tmp/case/a, remote_src: false, delimiter: "--\n", regexp: '^\d', mode: "0640", backup: true, validate: test -s %s }

- name: assemble fails
  setup: cd /tmp/case; mkdir d; echo a > d/1
  files: { files/a: a }
  tasks:
    - ignore_errors: true
      block:
        - assemble: { src: /tmp/case/missing, dest: /tmp/case/a }
        - assemble: { src: /tmp/case/d/1, dest: /tmp/case/a }
        - assemble: { src: /tmp/case/d }
        - assemble: { src: /tmp/case/d, dest: /tmp/case/a, regexp: "(" }
        - assemble: { src: /tmp/case/d, dest: /tmp/case/a, validate: "false %s" }
        - assemble: { src: /tmp/case/d, dest: /tmp/case/a, validate: "true" }
        - assemble: { src: /tmp/case/d, dest: /tmp/case/b, mode: rw }
        - assemble: { src: missing, dest: /tmp/case/a, remote_src: false }
        - assemble: { src: a, dest: /tmp/case/a, remote_src: false }
