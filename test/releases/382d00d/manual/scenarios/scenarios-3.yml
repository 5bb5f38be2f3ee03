targets: [debian]
hosts:
  web1: { groups: [web] }
  web2: { groups: [web], vars: { port: 8081 } }
  db1: { groups: [db] }
groups:
  web: { vars: { port: 8080 } }
  site: { children: [web, db] }
