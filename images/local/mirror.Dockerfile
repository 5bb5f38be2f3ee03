# A package mirror for benchmark/web_stack.
ARG BASE
FROM ${BASE}
RUN apt-get update \
 && mkdir -p /srv/repo/partial \
 && apt-get install -y --download-only --no-install-recommends -o Dir::Cache::archives=/srv/repo \
      nginx mariadb-server redis-server logrotate cron \
 && cd /srv/repo && rm -rf partial lock \
 && for deb in *%3a*; do [ ! -e "$deb" ] || mv "$deb" "$(echo "$deb" | sed 's/%3a/-/')"; done \
 && apt-ftparchive packages . >Packages \
 && apt-ftparchive release . >/tmp/Release && mv /tmp/Release .
COPY mirror/serve.py /usr/local/bin/
STOPSIGNAL SIGKILL
CMD ["python3", "-u", "/usr/local/bin/serve.py"]
