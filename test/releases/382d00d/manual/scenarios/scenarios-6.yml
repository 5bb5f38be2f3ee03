targets: [debian]
network: none
http:
  https://api.example.test/yq/latest: { json: { tag_name: v4.44.3 } }
  https://example.test/old: { redirect: "https://api.example.test/yq/latest" }
  https://example.test/hooks:
    - { method: POST, status: 201 }
    - { method: GET, status: 403, body: no entry }
