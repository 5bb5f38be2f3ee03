- name: Hide nginx's version
  lineinfile: { path: /etc/nginx/nginx.conf, regexp: server_tokens, line: "\tserver_tokens off;" }
  notify: Reload nginx
- name: Set nginx's workers
  lineinfile: { path: /etc/nginx/nginx.conf, regexp: ^worker_processes, line: "worker_processes {{ shop_workers }};" }
  notify: Reload nginx
- name: Name the shop's upstream
  template: { src: upstream.conf.j2, dest: /etc/nginx/conf.d/shop.conf, mode: "0644" }
  notify: Reload nginx
- name: Write the common headers
  template: { src: headers.conf.j2, dest: /etc/nginx/snippets/shop-headers.conf, mode: "0644" }
  notify: Reload nginx
- name: Write the site
  template: { src: site.conf.j2, dest: /etc/nginx/sites-available/shop, mode: "0644" }
  notify: Reload nginx
- name: Enable the site
  file: { src: /etc/nginx/sites-available/shop, dest: /etc/nginx/sites-enabled/shop, state: link }
  notify: Reload nginx
- name: Disable the default site
  file: { path: /etc/nginx/sites-enabled/default, state: absent }
  notify: Reload nginx
- name: Remove the default page
  file: { path: /var/www/html/index.nginx-debian.html, state: absent }
- name: Check nginx's configuration
  command: nginx -t
  changed_when: false
- name: Start nginx
  service: { name: nginx, state: started, enabled: true }
