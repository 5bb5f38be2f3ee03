- name: Get the repositories ready
  ansible.builtin.import_tasks: prepare/repositories.yml

- name: Install git
  ansible.builtin.package:
    name: "{{ 'git' if ansible_facts.os_family == 'Debian' else 'git-core' }}"

- name: Make a repository with a stale branch
  ansible.builtin.shell: |
    git init --quiet --initial-branch main /srv/project && cd /srv/project
    git -c user.name=Example -c user.email=example@example.test commit --quiet --allow-empty --message Start
    git branch stale
  environment:
    GIT_AUTHOR_DATE: "2026-01-01T00:00:00Z"
    GIT_COMMITTER_DATE: "2026-01-01T00:00:00Z"
