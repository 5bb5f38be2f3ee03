- name: a comma in a bare entry of roles is refused, even inside a template
  files: { roles/one/tasks/main.yml: [ping: {}] }
  playbook: [{ hosts: all, gather_facts: false, roles: ["{{ lookup('env', 'NO_SUCH_VARIABLE') or 'one' }}"] }]
- name: so is one among dependencies
  files:
    roles/one/tasks/main.yml: [ping: {}]
    roles/top/meta/main.yml: { dependencies: ["one,v1"] }
  playbook: [{ hosts: all, gather_facts: false, roles: [top] }]
- name: in a mapping the template may have a comma
  files: { roles/one/tasks/main.yml: [debug: {}] }
  playbook: [{ hosts: all, gather_facts: false, roles: [role: "{{ lookup('env', 'NO_SUCH_VARIABLE') or 'one' }}"] }]
