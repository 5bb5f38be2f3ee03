- name: Load the distribution's variables
  include_vars: "{{ ansible_facts.os_family }}.yml"
- name: Check the settings
  assert:
    that: [shop_port | int > 1024, shop_workers | int > 0]
- name: Update the package lists
  apt: { update_cache: true }
  changed_when: false
- name: Install the packages
  apt: { name: "{{ shop_packages }}", install_recommends: false }
- import_tasks: accounts.yml
- import_tasks: database.yml
- import_tasks: cache.yml
- import_tasks: application.yml
- import_tasks: web.yml
- import_tasks: upkeep.yml
- name: Apply the changes
  meta: flush_handlers
- import_tasks: health.yml
