# The Python that CI tests, and that the lock files are made for.
FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY requirements.lock ./
RUN python -m venv /opt/claymound && /opt/claymound/bin/pip install --no-cache-dir --no-deps -r requirements.lock
COPY pyproject.toml README.md ./
COPY app app
COPY claymound claymound
COPY data data
COPY migrations migrations
RUN /opt/claymound/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
# An init collects orphaned processes. The fonts let a PDF print names in other scripts.
RUN apt-get update \
    && apt-get install -y --no-install-recommends tini fontconfig fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/claymound /opt/claymound
RUN useradd --create-home --uid 10001 claymound && install -d -o claymound /data
ENV PATH=/opt/claymound/bin:$PATH CLAYMOUND_DATABASE_URL=sqlite:////data/claymound.sqlite
USER 10001
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=15s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
ENTRYPOINT ["tini", "--", "claymound"]
# This address needs a key first: run the image once with `keys create`.
CMD ["serve", "--host", "0.0.0.0"]
