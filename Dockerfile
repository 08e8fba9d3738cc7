# docs/hosting.md says how to run it.
FROM debian:bookworm-slim

# Chromium prints the briefing. A container denies it the namespaces for a sandbox of its own.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates chromium python3-venv tini \
    && rm -rf /var/lib/apt/lists/* \
    && echo 'export CHROMIUM_FLAGS="$CHROMIUM_FLAGS --no-sandbox --disable-dev-shm-usage"' \
        > /etc/chromium.d/container \
    && useradd --uid 10001 --create-home sysrisk \
    && install -d -o sysrisk -g sysrisk -m 700 /var/lib/sysrisk /var/cache/sysrisk

ENV PATH=/opt/sysrisk/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/sysrisk \
    SYSRISK_HOME=/var/lib/sysrisk \
    SYSRISK_HOST=0.0.0.0 \
    SYSRISK_PORT=8050 \
    SYSRISK_ADMIN_PASSWORD_FILE=/run/secrets/sysrisk_admin_password

COPY requirements.txt /usr/src/sysrisk/
RUN python3 -m venv /opt/sysrisk \
    && pip install --no-cache-dir -r /usr/src/sysrisk/requirements.txt
COPY . /usr/src/sysrisk/
RUN pip install --no-cache-dir --no-deps /usr/src/sysrisk

USER 10001
WORKDIR /home/sysrisk
RUN python -c "from sysrisk.cli.compiling import load_kernels; load_kernels()"

VOLUME /var/lib/sysrisk
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=120s \
    CMD no_proxy=127.0.0.1 python -c "from urllib.request import urlopen; urlopen('http://127.0.0.1:$SYSRISK_PORT/health')"
ENTRYPOINT ["tini", "--", "sysrisk"]
CMD ["serve"]
