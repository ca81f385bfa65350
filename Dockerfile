FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 WWTP_DASH_HOME=/data NUMBA_CACHE_DIR=/var/cache/wwtp-dash
RUN useradd --create-home --uid 10001 wwtp && install -d -o wwtp -m 700 "$WWTP_DASH_HOME" "$NUMBA_CACHE_DIR"

WORKDIR /src
COPY requirements.txt requirements-dev.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt
COPY pyproject.toml README.md ./
COPY assets assets
COPY pages pages
COPY wwtp_dash wwtp_dash
RUN pip install --no-cache-dir --constraint requirements-dev.txt ".[celery,postgres]"

USER wwtp
WORKDIR /data
RUN python -c "from wwtp_dash.runs.task import warm; warm()"

VOLUME /data
EXPOSE 8050
HEALTHCHECK --start-period=60s CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8050/healthz', timeout=5)"]
ENTRYPOINT ["wwtp-dash"]
CMD ["serve", "--host", "0.0.0.0"]
