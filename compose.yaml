# The service, one batch worker and PostgreSQL. docs/install.md has the commands.
x-claymound: &claymound
  build: .
  restart: unless-stopped
  # Over twice CLAYMOUND_STOP_SECONDS, so that work in hand can finish.
  stop_grace_period: 45s
  environment:
    CLAYMOUND_DATABASE_URL: postgresql://claymound@database/claymound
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
  depends_on:
    database:
      condition: service_healthy

services:
  service:
    <<: *claymound
    ports:
      - "127.0.0.1:8000:8000"

  worker:
    <<: *claymound
    command: ["worker"]
    healthcheck:
      disable: true

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: claymound
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "claymound"]
      interval: 5s

volumes:
  database:
