# PostgreSQL for the sidecar example. It takes POSTGRES_PASSWORD, as the usual image does.
ARG BASE
FROM ${BASE}
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends postgresql && apt-get clean \
 && ln -s /usr/lib/postgresql/*/bin/* /usr/local/bin/
USER postgres
ENV PGDATA=/var/lib/postgresql/data
RUN initdb --no-sync && echo 'host all all all scram-sha-256' >>$PGDATA/pg_hba.conf
EXPOSE 5432
CMD ["/bin/sh", "-c", "echo \"ALTER USER postgres PASSWORD '$POSTGRES_PASSWORD'\" | postgres --single >/dev/null && exec postgres -h '*' -F"]
