- name: uri reads text and JSON
  setup: &server |
    cat > /tmp/http-cases.py <<'SERVER'
    import gzip, http.server, json, os

    class Handler(http.server.BaseHTTPRequestHandler):
        def version_string(self):
            return "test"

        def answer(self, status, body=b"", *headers):
            self.send_response(status)
            for header in (("Content-Length", len(body)), *headers):
                self.send_header(*header)
            self.end_headers()
            if self.command != "HEAD":
                self.wfile.write(body)

        def do_GET(self):
            sent = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            if self.path == "/echo":
                headers = {name.lower(): text for name, text in sorted(self.headers.items())}
                body = json.dumps({"method": self.command, "headers": headers, "body": sent}, sort_keys=True)
                self.answer(200, body.encode(), ("Content-Type", "application/json"))
            elif self.path.startswith("/redirect/"):
                self.answer(int(self.path[-3:]), b"", ("Location", "/echo"))
            elif self.path == "/private" and self.headers.get("Authorization") != "Basic YW5uOnNlY3JldA==":
                self.answer(401, b"who?", ("WWW-Authenticate", 'Basic realm="test"'))
            elif self.path == "/missing":
                self.answer(404, b'{"error": 1.0}', ("Content-Type", "application/problem+json"))
            elif self.path == "/cookies":
                self.answer(200, b"", ("Set-Cookie", "a=1"), ("Set-Cookie", "b=2"), ("X-Some-Thing", "x"))
            elif self.path == "/packed":
                self.answer(200, gzip.compress(b"unpacked", mtime=0), ("Content-Encoding", "gzip"))
            elif self.path == "/named":
                self.answer(200, b"named", ("Content-Disposition", 'attachment; filename="../given.txt"'))
            elif self.path == "/sums":
                self.answer(200, b"00ff  other\nf572d396fae9206628714fb2ce00f72e94f2258f *./file\n")
            elif self.path == "/file" and "If-Modified-Since" in self.headers:
                self.answer(304)
            else:
                self.answer(200, b"hello\n", ("Content-Type", "text/plain"))

        do_HEAD = do_POST = do_PUT = do_GET

    server = http.server.HTTPServer(("127.0.0.1", 18099), Handler)
    if os.fork() == 0:
        server.serve_forever()
    SERVER
    curl -so /dev/null http://127.0.0.1:18099/ || setsid -w python3 /tmp/http-cases.py </dev/null >/dev/null 2>&1
  vars: &base { base: "http://127.0.0.1:18099" }
  tasks:
    - uri: { url: "{{ base }}/text" }
    - uri: { url: "{{ base }}/text", return_content: true, timeout: 5 }
    - uri: { url: "{{ base }}/echo", headers: { X-Number: 5, Accept: text/plain }, force: true }
    - uri: { url: "{{ base }}/cookies" }
    - uri: { url: "{{ base }}/packed", return_content: true }
- name: uri sends bodies
  <<: &served { setup: *server, vars: *base }
  files: { files/payload: from a file }
  tasks:
    - uri: { url: "{{ base }}/echo", method: post, body: { b: [1, true], a: é }, body_format: json }
    - uri: { url: "{{ base }}/echo", method: PUT, body: plain }
    - uri: { url: "{{ base }}/echo", method: POST, body: { q: a b*~, n: [1, 2] }, body_format: form-urlencoded }
    - uri: { url: "{{ base }}/echo", body_format: json }
    - uri: { url: "{{ base }}/echo", method: POST, src: payload }
    - uri: { url: "{{ base }}/echo", method: POST, src: /etc/host.conf, remote_src: true }
- name: uri follows redirects as it is told
  <<: *served
  tasks:
    - uri: { url: "{{ base }}/redirect/302" }
    - uri: { url: "{{ base }}/redirect/301", follow_redirects: none, status_code: [301, 302] }
    - { uri: { url: "{{ base }}/redirect/302", method: POST, body: x }, ignore_errors: true }
    - uri: { url: "{{ base }}/redirect/303", method: POST, body: x, follow_redirects: all }
    - uri: { url: "{{ base }}/redirect/308", method: POST, body: x, follow_redirects: all }
- name: uri logs in
  <<: *served
  tasks:
    - uri: { url: "{{ base }}/private", user: ann, password: secret }
    - uri: { url: "{{ base }}/echo", user: ann, password: secret, force_basic_auth: true }
    - uri: { url: "http://ann:secret@127.0.0.1:18099/private" }
    - { uri: { url: "{{ base }}/private", user: ann, password: wrong }, ignore_errors: true }
- name: uri saves to a file
  <<: *served
  runs: [check, apply, apply]
  tasks:
    - uri: { url: "{{ base }}/file", dest: /tmp/case/saved, mode: "0600", status_code: [200, 304] }
    - uri: { url: "{{ base }}/named", dest: /tmp/case, creates: /tmp/case/given.txt }
- name: uri fails
  <<: *served
  tasks:
    - { uri: { url: "{{ base }}/missing" }, ignore_errors: true }
    - uri: { url: "{{ base }}/missing", status_code: 404, return_content: true }
    - { uri: { url: "{{ base }}/text", status_code: "201,204" }, ignore_errors: true }
    - { uri: { url: "http://127.0.0.1:18097/", return_content: true }, ignore_errors: true }
    - { uri: { url: nonsense }, ignore_errors: true }
    - { uri: { url: "{{ base }}", method: two words }, ignore_errors: true }
    - { uri: { url: "{{ base }}", return_contents: true }, ignore_errors: true }
- name: uri and get_url speak HTTPS
  http:
    https://api.example.test/latest: { headers: { content-type: application/json }, body: '{"tag": "v1"}' }
    https://files.example.test/tool: { status: 302, headers: { location: "https://cdn.example.test/tool.bin" } }
    https://cdn.example.test/tool.bin: { base64: AAH/ }
  runs: [check, apply, apply]
  tasks:
    - uri: { url: "https://api.example.test/latest", validate_certs: true }
    - get_url: { url: "https://files.example.test/tool", dest: /tmp/case, mode: "0775", validate_certs: false }
- name: get_url downloads once
  <<: *served
  runs: [check, apply, apply, check]
  tasks:
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/file, mode: "0640", owner: daemon, group: adm, timeout: 5, use_proxy: false }
- name: get_url replaces a file when it is forced
  setup: *server
  vars: *base
  runs: [check, apply, apply]
  tasks:
    - { shell: echo old > /tmp/case/file creates=/tmp/case/file, check_mode: false }
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/file, force: true, backup: true }
- name: get_url goes by a checksum
  <<: *served
  runs: [check, apply, apply]
  tasks:
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/a, checksum: "md5:B1946AC92492D2347C6235B4D2611184" }
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/b, checksum: "sha1:{{ base }}/sums" }
- name: get_url mends a file that is there
  <<: *served
  tasks:
    - shell: echo old > /tmp/case/a; echo hello > /tmp/case/b
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/a, mode: "0600" }
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/a, checksum: "sha1:{{ base }}/sums" }
    - get_url: { url: "{{ base }}/file", dest: /tmp/case/b, checksum: "sha1:{{ base }}/sums", mode: "0600" }
- name: get_url names the file, sends headers and reads local URLs
  <<: *served
  runs: [apply, apply]
  tasks:
    - get_url: { url: "{{ base }}/named", dest: /tmp/case/ }
    - get_url: { url: "{{ base }}/echo", dest: /tmp/case, headers: { X-Key: k }, username: ann, password: secret, force_basic_auth: true }
    - get_url: { url: "file:///tmp/case/given.txt", dest: /tmp/case/copy }
  ignore: { last_modified: the time of the file }
- name: get_url fails
  <<: *served
  tasks:
    - { get_url: { url: "{{ base }}/missing", dest: /tmp/case/a }, ignore_errors: true }
    - { get_url: { url: "http://127.0.0.1:18097/", dest: /tmp/case }, ignore_errors: true }
    - { get_url: { url: "{{ base }}/file", dest: /tmp/case/no/a }, ignore_errors: true }
    - { get_url: { url: "{{ base }}/file", dest: /tmp/case/a, checksum: "sha256:00" }, ignore_errors: true }
    - { get_url: { url: "{{ base }}/file", dest: /tmp/case/a, checksum: "00" }, ignore_errors: true }
    - { get_url: { url: "{{ base }}/file", dest: /tmp/case/a, checksum: "md5:xyz" }, ignore_errors: true }
    - { get_url: { url: "{{ base }}/text", dest: /tmp/case/a, checksum: "sha1:{{ base }}/sums" }, ignore_errors: true }
    - { get_url: { url: "{{ base }}/file", dest: /tmp/case/b, owner: missing }, ignore_errors: true }
