# From the root of the checkout: docker build -f deploy/Dockerfile -t shipgauge .
FROM python:3.11-slim AS build
WORKDIR /src
COPY pyproject.toml constraints.txt README.md ./
COPY bot bot
COPY connectors connectors
RUN python -m venv /opt/shipgauge \
    && /opt/shipgauge/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
# git reads the changed lines for [code]. Debian keeps only its latest version, so it cannot be pinned.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends git \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-log-init shipgauge \
    && install -d -o shipgauge -g shipgauge /state
COPY --from=build /opt/shipgauge /opt/shipgauge
ENV PATH=/opt/shipgauge/bin:$PATH \
    SHIPGAUGE_STATE_DIR=/state \
    MPLCONFIGDIR=/tmp/matplotlib
# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /config
VOLUME /state
ENTRYPOINT ["shipgauge"]
CMD ["serve", "--config", "/config"]
