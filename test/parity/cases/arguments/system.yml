- name: the options of a request
  fresh: true
  setup: |
    cd /tmp; mkdir staging
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert 2>/dev/null
    echo 'machine 127.0.0.1 login ann password word' > /root/.netrc; chmod 600 /root/.netrc
    cat > server.py <<'SERVER'
    import gzip, http.server, ssl, threading

    class Handler(http.server.BaseHTTPRequestHandler):
        def version_string(self):
            return "test"

        def do_GET(self):
            self.send_response(302 if self.path == "/moved" else 200)
            cipher = self.connection.cipher()[0] if hasattr(self.connection, "cipher") else None
            body = repr([cipher, *map(self.headers.get, ("User-Agent", "Authorization", "X-Key"))]).encode()
            if self.path == "/packed":
                body = gzip.compress(b"text", mtime=0)
                self.send_header("Content-Encoding", "gzip")
            if self.path == "/moved":
                self.send_header("Location", "/")
            self.send_header("Content-Length", len(body))
            self.end_headers()
            self.wfile.write(body)

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile="cert")
    context.load_cert_chain("cert", "key")
    context.verify_mode, context.maximum_version = ssl.CERT_REQUIRED, ssl.TLSVersion.TLSv1_2
    secure = http.server.HTTPServer(("127.0.0.1", 8443), Handler)
    secure.socket = context.wrap_socket(secure.socket, server_side=True)
    threading.Thread(target=secure.serve_forever).start()
    http.server.HTTPServer(("127.0.0.1", 8000), Handler).serve_forever()
    SERVER
    python3 server.py >/dev/null 2>&1 &
  vars: { plain: "http://127.0.0.1:8000", secure: "https://127.0.0.1:8443" }
  tasks:
    - wait_for: { port: 8000 }
    - ignore_errors: true
      module_defaults: { uri: { return_content: true } }
      block:
        - uri: { url: "{{ plain }}/moved", <<: &headers { http_agent: mine, headers: { X-Key: a }, unredirected_headers: [x-key], use_netrc: false } }
        - get_url: { url: "{{ plain }}/moved", dest: /tmp/case/a, <<: *headers }
        - uri: { url: "{{ plain }}", use_netrc: true, use_proxy: false }
          environment: { http_proxy: "http://127.0.0.1:9" }
        - uri: { url: "{{ plain }}/moved", follow_redirects: "{{ item }}" }
          loop: ["no", "yes", urllib2]
        - uri: { url: "{{ plain }}/packed", decompress: true }
        - uri: { url: "{{ plain }}/packed", dest: /tmp/case/b, decompress: false, return_content: false }
        - get_url: { url: "{{ plain }}/packed", dest: /tmp/case/c, decompress: false }
        - uri: { url: "{{ secure }}", ca_path: /tmp/cert, <<: &client { client_cert: /tmp/cert, client_key: /tmp/key, ciphers: [ECDHE-ECDSA-AES128-GCM-SHA256] } }
        - get_url: { url: "{{ secure }}", dest: /tmp/case/d, validate_certs: false, <<: *client }
        - { uri: { url: "{{ secure }}", ca_path: /tmp/absent, <<: *client }, register: r, no_log: true }
        - { uri: { url: "{{ secure }}", ca_path: /tmp/cert, ciphers: [nonsense] }, no_log: true }
        - { uri: { url: "{{ plain }}", client_cert: /tmp/absent }, no_log: true }
        - { uri: { url: "{{ plain }}", ca_path: /tmp/absent }, no_log: true }
        - { uri: { url: "{{ plain }}", ciphers: [nonsense] }, no_log: true }
        - { uri: { url: "{{ secure }}", ca_path: /tmp/absent, validate_certs: false, <<: *client }, no_log: true }
        - get_url: { url: "{{ plain }}", dest: /tmp/case/e, tmp_dest: /tmp/staging }
        - { get_url: { url: "{{ plain }}", dest: /tmp/case/f, tmp_dest: /proc }, no_log: true }
- name: the rarer arguments of commands, accounts and waiting
  fresh: true
  tasks:
    - ignore_errors: true
      block:
        - shell: { argv: [echo, "$HOME", "a b"] }
        - shell: { cmd: cat; echo, stdin: a, stdin_add_newline: false, strip_empty_ends: false, removes: /tmp }
        - shell: { cmd: echo $HOME, expand_argument_vars: false }
        - shell: { cmd: echo $HOME, expand_argument_vars: true }
        - getent: { database: passwd, key: daemon, service: files }
        - getent: { database: passwd, key: daemon, service: dns }
        - user: { name: ann, uid: 1500, hidden: true, profile: a, authorization: b, role: c }
        - group: { name: ann, local: false }
        - uri: { url: "http://127.0.0.1:9", removes: /tmp/absent }
        - wait_for_connection: { connect_timeout: 1, delay: 1, sleep: 2 }
        - setup: { gather_subset: ["!all", "!min"], gather_timeout: 30, filter: none }
        - gather_facts: { parallel: false, gather_subset: min, filter: ansible_system }
- name: raw gets the environment only in some forms
  tasks:
    - environment: { WORD: set }
      block:
        - raw: echo "[$WORD]"
        - raw: echo "[$WORD]" executable=/bin/bash
        - { raw: 'echo "[$WORD]"', become: true, become_user: daemon }
- name: a command's times are in the target's zone
  tasks:
    - { command: /bin/true, register: first, environment: { TZ: ABC-5 } }
    - debug: { msg: "{{ ((first.start | to_datetime('%Y-%m-%d %H:%M:%S.%f') - now(utc=true)).total_seconds() / 3600) | round }}" }
- name: the rarer arguments of systemd
  init: systemd
  setup: |
    dpkg -i /srv/repo/rolecall-daemon* >/dev/null
    printf '[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=default.target\n' > /usr/lib/systemd/user/mine.service
  tasks:
    - ignore_errors: true
      block:
        - systemd_service: { name: rolecall-daemon, state: started, enabled: true, force: true, daemon_reexec: true }
        - systemd_service: { name: rolecall-daemon, state: stopped, masked: true }
        - systemd_service: { name: rolecall-daemon, state: started, masked: false, no_block: true }
        - systemd_service: { name: mine, enabled: true, scope: global }
        - service: { name: rolecall-daemon, enabled: true, runlevel: default, arguments: --a }
- name: the rarer arguments of init scripts
  fresh: true
  setup: |
    printf '#!/bin/sh\necho "$@" >> /tmp/case/calls\n[ "$1" != status ] || exit 3\n' > /etc/init.d/mine; chmod +x /etc/init.d/mine
    rm /usr/bin/systemctl
  tasks:
    - ignore_errors: true
      block:
        - sysvinit: { name: mine, state: started, arguments: --a b }
        - sysvinit: { name: mine, state: started, pattern: no-such-process }
        - service: { name: mine, state: started, arguments: --c, runlevel: boot, use: service }
