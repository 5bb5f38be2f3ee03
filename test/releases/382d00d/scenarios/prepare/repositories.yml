- name: Refresh apt's index
  ansible.builtin.apt:
    update_cache: true
  when: ansible_facts.pkg_mgr == 'apt'

- name: Look for Rocky's repositories
  ansible.builtin.stat:
    path: /etc/yum.repos.d/rocky.repo
  register: rocky_repositories

- name: Enable CRB, which has Pygments
  ansible.builtin.replace:
    path: /etc/yum.repos.d/rocky.repo
    regexp: '(\[crb\][^\[]*?enabled=)0'
    replace: '\g<1>1'
  when: rocky_repositories.stat.exists
