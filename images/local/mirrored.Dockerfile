# Debian that takes its packages from the host `mirror`, for benchmark/web_stack.
ARG BASE
FROM ${BASE}
RUN rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/* \
 && echo 'deb [trusted=yes] http://mirror ./' >/etc/apt/sources.list
CMD ["/bin/bash"]
