- name: Name this release
  set_fact: { shop_release: "{{ shop_root }}/releases/{{ shop_version }}" }
- name: Make the shop's folders
  file: { path: "{{ item }}", state: directory, owner: shop, group: shop, mode: "0755" }
  loop: ["{{ shop_root }}", "{{ shop_release }}", "{{ shop_release }}/public", "{{ shop_root }}/uploads"]
- name: Make the folder for its settings
  file: { path: /etc/shop, state: directory, group: shop, mode: "0750" }
- name: Make the folder for its logs
  file: { path: /var/log/shop, state: directory, owner: shop, group: adm, mode: "0750" }
- name: Copy the program
  copy: { src: shop.py, dest: "{{ shop_release }}/shop.py", mode: "0755" }
  notify: Restart the shop
- name: Copy the stylesheet
  copy: { src: shop.css, dest: "{{ shop_release }}/public/shop.css", mode: "0644" }
- name: Write the front page
  template: { src: index.html.j2, dest: "{{ shop_release }}/public/index.html", mode: "0644" }
- name: Write the version
  copy: { content: "{{ shop_version }}\n", dest: "{{ shop_release }}/VERSION", mode: "0644" }
- name: Switch to this release
  file: { src: "{{ shop_release }}", dest: "{{ shop_root }}/current", state: link }
  notify: Restart the shop
- name: Find the old releases
  find: { paths: "{{ shop_root }}/releases", file_type: directory, excludes: "{{ shop_version }}" }
  register: shop_old_releases
- name: Remove the old releases
  file: { path: "{{ item.path }}", state: absent }
  loop: "{{ shop_old_releases.files }}"
- name: Write the shop's environment
  template: { src: shop.env.j2, dest: /etc/shop/shop.env, group: shop, mode: "0640" }
  notify: Restart the shop
- name: Set the shop's currency
  community.general.ini_file: { path: /etc/shop/shop.ini, section: shop, option: currency, value: EUR, mode: "0644" }
- name: Install the shop's unit
  template: { src: shop.service.j2, dest: /etc/systemd/system/shop.service, mode: "0644" }
  notify: [Reload systemd, Restart the shop]
- name: Start the shop
  systemd: { name: shop, state: started, enabled: true }
- name: Install the shop's command
  template: { src: shopctl.j2, dest: /usr/local/bin/shopctl, mode: "0755" }
- name: Give the command its short name
  file: { src: shopctl, dest: /usr/local/bin/shop, state: link }
