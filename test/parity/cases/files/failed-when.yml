# Some failures on the controller are results, which failed_when can overrule. The others end the task at once.
- name: copy
  setup: mkdir /tmp/case/d
  files: { files/a: a, files/vault: "$ANSIBLE_VAULT;1.1;AES256\n00\n" }
  tasks:
    - ignore_errors: true
      block:
        - { copy: { dest: /tmp/case/a }, failed_when: false }
        - { copy: { content: a }, failed_when: false }
        - { copy: { content: a, src: a, dest: /tmp/case/a }, failed_when: false }
        - { copy: { content: a, dest: /tmp/case/ }, failed_when: false }
        - { copy: { content: a, dest: /tmp/case/d }, failed_when: false }
        - { copy: { src: missing, dest: /tmp/case/a }, failed_when: false }
        - { copy: { src: vault, dest: /tmp/case/a }, failed_when: false }
        - { copy: { src: a, dest: /etc/passwd/a }, failed_when: false }

- name: template
  files: { templates/a.j2: é, templates/undefined.j2: "{{ nothing }}", templates/d/a: a, templates/vault: "$ANSIBLE_VAULT;1.1;AES256\n00\n" }
  tasks:
    - ignore_errors: true
      block:
        - { template: { src: missing, dest: /tmp/case/a }, failed_when: false }
        - { template: { src: a.j2 }, failed_when: false }
        - { template: { src: a.j2, dest: /tmp/case/a, state: x }, failed_when: false }
        - { template: { src: a.j2, dest: /tmp/case/a, newline_sequence: x }, failed_when: false }
        - { template: { src: a.j2, dest: /tmp/case/a, output_encoding: ascii }, failed_when: false }
        - { template: { src: undefined.j2, dest: /tmp/case/a }, failed_when: false }
        - { template: { src: d, dest: /tmp/case/a }, failed_when: false }
        - { template: { src: vault, dest: /tmp/case/a }, failed_when: false }

- name: unarchive, assemble and fetch
  files: { files/a: a, files/d/a: a }
  tasks:
    - ignore_errors: true
      block:
        - { unarchive: { src: a }, failed_when: false }
        - { unarchive: { src: missing, dest: /tmp/case }, failed_when: false }
        - { unarchive: { src: a, dest: /tmp/case/missing }, failed_when: false }
        - { unarchive: { src: a, dest: /tmp/case, copy: true, remote_src: false }, failed_when: false }
        - { unarchive: { src: a, dest: /tmp/case, creates: /tmp }, failed_when: true, changed_when: true }
        - { assemble: { src: a }, failed_when: false }
        - { assemble: { src: missing, dest: /tmp/case/a, remote_src: false }, failed_when: false }
        - { assemble: { src: a, dest: /tmp/case/a, remote_src: false }, failed_when: false }
        - { assemble: { src: d, dest: /tmp/case/a, remote_src: false, regexp: "(" }, failed_when: false }
        - { fetch: { src: /tmp/case/missing, dest: out }, failed_when: false }
        - { fetch: { src: /tmp/case/missing }, failed_when: false }
        - { fetch: { src: /etc/passwd, dest: files, flat: true }, failed_when: false }
        - { fetch: { src: /etc/passwd, dest: files/a }, failed_when: false }
        - { fetch: { src: /etc/passwd, dest: out }, check_mode: true, failed_when: true }
