# The day's layer on an image of ours. Without a network, the old lists are better than none.
ARG BASE
FROM ${BASE}
USER root
RUN ! command -v apt-get || apt-get update || true
ARG IMAGE_USER
USER ${IMAGE_USER}
