- name: Install the tools
  ansible.builtin.apt:
    name: [git, jq, tree]
    install_recommends: false
