# yaml-language-server: $schema=../schema/scenario.schema.json
name: creates its database on a sidecar
role: roles/app_database
targets: [ubuntu, fedora, rocky]
sidecars:
  db:
    # `npm start` builds this image. With a registry, postgres:17 takes the same settings.
    image: rolecall-test/postgres:15
    env: { POSTGRES_PASSWORD: only-for-tests }
    wait: { log: ready to accept connections }
vars:
  app_database_host: db
  app_database_admin_password: only-for-tests
prepare: prepare/repositories.yml
expect:
  commands:
    python3 -c "import psycopg2; psycopg2.connect('postgresql://postgres:only-for-tests@db/app')": { rc: 0 }
